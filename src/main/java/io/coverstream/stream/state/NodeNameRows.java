package io.coverstream.stream.state;

import io.coverstream.core.names.NodeNames;
import io.coverstream.stream.store.RowDecoder;
import io.coverstream.stream.store.RowEncoder;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.WritableStore;
import java.util.ArrayList;
import java.util.List;

/** The rows that hold a hypergraph's node names: a version, then names, up to 64 KiB a row. */
final class NodeNameRows {
  private static final int VERSION = 1;
  private static final int ROW_BYTES = 1 << 16;

  private NodeNameRows() {}

  static void write(WritableStore state, long slot, NodeNames names) {
    int node = 0;
    for (long part = 0; node < names.size(); part++) {
      RowEncoder out = RowEncoder.versioned(VERSION, 256);
      while (node < names.size() && out.size() < ROW_BYTES) {
        out.text(names.name(node++));
      }
      state.put(StoreKeys.state(slot).octet(StoreKeys.NAMES).fixed(part).toArray(), out.toArray());
    }
  }

  static NodeNames read(Definition definition, List<byte[]> rows) {
    if (definition.isNumbered()) {
      return NodeNames.numbered(definition.nodeCount());
    }
    List<String> names = new ArrayList<>(definition.nodeCount());
    for (byte[] row : rows) {
      RowDecoder in = RowDecoder.versioned(VERSION, row, "node names");
      while (in.hasMore()) {
        names.add(in.text());
      }
    }
    return NodeNames.of(names);
  }
}
