package io.coverstream.files;

import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file. Whatever is null is worked out from the file itself.
 *
 * @param format its layout
 * @param encoding its encoding, where it has no byte-order mark
 * @param separator what splits a row into cells
 * @param listSeparator what splits a cell into nodes
 * @param edgeColumn the column or JSON field that holds an edge's id
 * @param nodeColumn the column or JSON field that holds its node or nodes
 * @param noHeader whether the first row is data, whatever it looks like
 * @param skip how many lines to pass over at the start
 * @param comments the characters that start a comment line; empty for none
 * @param nodes the hypergraph's nodes; others in the file are left out
 * @param minDegree nodes in fewer edges than this are left out
 */
public record ReadOptions(
    @Nullable Format format,
    @Nullable Charset encoding,
    @Nullable Character separator,
    @Nullable Character listSeparator,
    @Nullable String edgeColumn,
    @Nullable String nodeColumn,
    boolean noHeader,
    int skip,
    @Nullable String comments,
    @Nullable List<String> nodes,
    long minDegree) {

  /** Nothing said. */
  public static final ReadOptions DETECT =
      new ReadOptions(null, null, null, null, null, null, false, 0, null, null, 0);
}
