package io.coverstream.stream.state;

import io.coverstream.core.engine.NodeNames;
import java.util.ArrayList;
import java.util.List;

/** The rows that hold a hypergraph's node names: a version, then names, up to 64 KiB a row. */
final class NameRows {
  private static final int VERSION = 1;
  private static final int ROW_BYTES = 1 << 16;

  private NameRows() {}

  static void write(Table state, long slot, NodeNames names) {
    int node = 0;
    for (long part = 0; node < names.size(); part++) {
      Encoder out = Encoder.versioned(VERSION, 256);
      while (node < names.size() && out.size() < ROW_BYTES) {
        out.text(names.name(node++));
      }
      state.put(Keys.state(slot).octet(Keys.NAMES).fixed(part).toArray(), out.toArray());
    }
  }

  static NodeNames read(Definition definition, List<byte[]> rows) {
    if (definition.isNumbered()) {
      return NodeNames.numbered(definition.nodeCount());
    }
    List<String> names = new ArrayList<>(definition.nodeCount());
    for (byte[] row : rows) {
      Decoder in = Decoder.versioned(VERSION, row, "node names");
      while (in.hasMore()) {
        names.add(in.text());
      }
    }
    return NodeNames.of(names);
  }
}
