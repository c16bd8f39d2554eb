package io.coverstream.stream.state.catalog;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.core.engine.Requirements;
import io.coverstream.core.names.NodeNames;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.WritableStore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * The rows that describe a hypergraph's nodes. Each is a version, then up to 64 KiB of names, or of
 * indices with their needs. An amendment that adds nodes writes one more row of names.
 */
public final class NodeRows {
  private static final int VERSION = 1;
  private static final int ROW_BYTES = 1 << 16;

  private NodeRows() {}

  static void write(WritableStore state, long slot, NodeNames names, Requirements requirements) {
    if (!names.isNumbered()) {
      write(
          state,
          slot,
          StoreKeys.NAMES,
          IntStream.range(0, names.size()).iterator(),
          (out, node) -> out.text(names.name(node)));
    }
    write(
        state,
        slot,
        StoreKeys.NEEDS,
        requirements.needs().keySet().iterator(),
        (out, node) -> out.varLong(node).varLong(requirements.need(node)));
  }

  public static void writeAdded(
      WritableStore state, long slot, int firstIndex, List<String> names) {
    RowEncoder out = RowEncoder.versioned(VERSION, 64);
    names.forEach(out::text);
    state.put(
        StoreKeys.state(slot).uint8(StoreKeys.ADDED_NAMES).int64(firstIndex).toArray(),
        out.toArray());
  }

  public static NodeNames readNames(Definition definition, List<byte[]> rows, List<byte[]> added) {
    NodeNames defined =
        definition.isNumbered()
            ? NodeNames.numbered(definition.nodeCount())
            : NodeNames.of(texts(rows));
    return defined.with(texts(added));
  }

  public static Requirements readRequirements(Definition definition, List<byte[]> rows) {
    Map<Integer, Integer> needs = new HashMap<>();
    for (byte[] row : rows) {
      for (RowDecoder in = RowDecoder.versioned(VERSION, row, "needs"); in.hasMore(); ) {
        needs.put(in.varInt(), in.varInt());
      }
    }
    return new Requirements(
        definition.nodeCount(), needs, definition.tolerance(), definition.withdrawals());
  }

  private static void write(
      WritableStore state,
      long slot,
      int kind,
      Iterator<Integer> nodes,
      ObjIntConsumer<RowEncoder> writer) {
    for (long part = 0; nodes.hasNext(); part++) {
      RowEncoder out = RowEncoder.versioned(VERSION, 256);
      while (nodes.hasNext() && out.size() < ROW_BYTES) {
        writer.accept(out, nodes.next());
      }
      state.put(StoreKeys.state(slot).uint8(kind).int64(part).toArray(), out.toArray());
    }
  }

  private static List<String> texts(List<byte[]> rows) {
    List<String> names = new ArrayList<>();
    for (byte[] row : rows) {
      for (RowDecoder in = RowDecoder.versioned(VERSION, row, "node names"); in.hasMore(); ) {
        names.add(in.text());
      }
    }
    return names;
  }
}
