package io.coverstream.core;

import java.util.List;

/**
 * A color that has become a cover, or has ceased to be one.
 *
 * @param color the color, from 1
 * @param missing what the color lacked at that moment: a node's name for each place
 */
public record ColorChange(long color, List<String> missing) {}
