package io.coverstream.files;

import io.coverstream.core.names.Text;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** The layouts of edge files. */
public enum Format {
  /** One edge a line, split by spaces or commas. */
  LINES,
  /** One basket a row, split by comma, semicolon, tab or bar. */
  CSV,
  /** A table with one row for each (edge, node) pair. */
  PAIRS,
  /** A table with one row for each edge, whose nodes are listed in one cell. */
  LIST,
  /** A table of 0 and 1. */
  MATRIX,
  /** JSON Lines: an array of nodes, or an object with an id and nodes, on each line. */
  JSONL,
  /** The Hypergraph Interchange Format. */
  HIF,
  /** hMETIS and PACE. */
  HGR,
  /** OR-Library set covering, listing the edges of each node. */
  ORLIB,
  /** OR-Library set covering, listing the nodes of each edge. */
  ORLIB_RAIL;

  /** Returns the name used on the command line, such as {@code orlib-rail}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /**
   * Returns the format that the command line calls {@code name}.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static Format named(String name) {
    String wanted = name.toLowerCase(Locale.ROOT);
    if (wanted.equals("hmetis") || wanted.equals("pace")) {
      return HGR;
    }
    for (Format format : values()) {
      if (format.toString().equals(wanted)) {
        return format;
      }
    }
    String known = Arrays.stream(values()).map(Format::toString).collect(Collectors.joining(", "));
    throw new IllegalArgumentException(
        "unknown format " + Text.quote(name) + "; choose one of " + known);
  }
}
