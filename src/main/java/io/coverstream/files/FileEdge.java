package io.coverstream.files;

import java.util.List;

/**
 * One edge of a file.
 *
 * @param id the file's own id for it, or else its position among the edges, from 1
 * @param positional whether the id is only the position
 * @param nodes the distinct names of its nodes
 */
public record FileEdge(String id, boolean positional, List<String> nodes) {}
