package io.coverstream.files.text;

import java.util.List;
import java.util.Map;

/**
 * Something to tell the user.
 *
 * @param remedies sets of flags to add to the command; only those that prove to work are shown
 */
public record Note(String text, List<Map<Flag, String>> remedies) {}
