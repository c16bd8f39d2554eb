package io.coverstream.files.text;

import io.coverstream.core.names.Text;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** The values of {@code --format}, which docs/files.md describes. */
public enum Format {
  LINES,
  CSV,
  PAIRS,
  LIST,
  MATRIX,
  JSONL,
  HIF,
  HGR,
  ORLIB,
  ORLIB_RAIL;

  /** Returns whether the columns have meanings of their own, unlike those of baskets. */
  public boolean isTable() {
    return this == PAIRS || this == LIST || this == MATRIX;
  }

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
    String wanted = name.toLowerCase(Locale.ROOT).replaceFirst("^(hmetis|pace)$", "hgr");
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
