package io.coverstream.bridge;

import io.coverstream.bridge.Outcome.Edge;
import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import java.util.stream.IntStream;

/**
 * What {@code --table} stores. A key is a row's key as text. Its value is the version, and the
 * row's edge: the hypergraph, the id, the number of nodes and their names.
 */
final class TableFormat {
  /** The store's name is in that of its changelog, and never changes. */
  static final String STORE = "table-rows";

  private static final int VERSION = 1;

  private TableFormat() {}

  static byte[] write(Edge edge) {
    RowEncoder out = RowEncoder.versioned(VERSION, 128);
    out.text(edge.hypergraph()).text(edge.id()).varLong(edge.nodes().size());
    edge.nodes().forEach(out::text);
    return out.toArray();
  }

  static Edge read(byte[] value) {
    RowDecoder in = RowDecoder.versioned(VERSION, value, "a table's row");
    return new Edge(
        in.text(), in.text(), IntStream.range(0, in.varInt()).mapToObj(i -> in.text()).toList());
  }
}
