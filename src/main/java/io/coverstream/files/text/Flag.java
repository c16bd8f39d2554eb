package io.coverstream.files.text;

import java.util.Locale;

/** The flags that say how to read a file. */
public enum Flag {
  SHEET,
  ENCODING,
  COMMENTS,
  SKIP,
  SEPARATOR,
  FORMAT,
  NO_HEADER,
  EDGE_COLUMN,
  NODE_COLUMN,
  COMPOUND_NODES,
  LIST_SEPARATOR,
  MARK_COLUMN,
  MARKS,
  MIN_LEVEL,
  TRANSPOSE;

  /** The value that names no column, or no comment character. */
  public static final String NONE = "none";

  @Override
  public String toString() {
    return "--" + name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
