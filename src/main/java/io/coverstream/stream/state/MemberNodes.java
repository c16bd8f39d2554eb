package io.coverstream.stream.state;

import io.coverstream.core.Assignment;
import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.StoreReader;
import io.coverstream.stream.store.WritableStore;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Every edge of each color with its nodes, in a hypergraph that takes withdrawals. It stands in for
 * {@link Members}. A row is written with its edge, and stays until that is withdrawn or the
 * hypergraph is closed: the color's other edges may be withdrawn at any time, and then it is
 * needed.
 *
 * <p>A row is a version, the edge's id, its node count and the gaps between its nodes.
 */
final class MemberNodes {
  private static final int VERSION = 1;

  interface Visitor {
    boolean visit(byte[] name, int[] nodes);
  }

  private final long slot;
  private final StoreReader edges;

  MemberNodes(long slot, StoreReader edges) {
    this.slot = slot;
    this.edges = edges;
  }

  void add(WritableStore target, byte @Nullable [] id, int[] nodes, int count, Assignment chosen) {
    target.put(
        keyOf(chosen.color(), chosen.sequence()),
        RowEncoder.versioned(VERSION, 48 + 2 * count)
            .nullableBytes(id)
            .varLong(count)
            .deltaInts(nodes, count)
            .toArray());
  }

  /** Deletes an edge, and returns its nodes. */
  int[] remove(WritableStore target, long color, long sequence) {
    byte[] key = keyOf(color, sequence);
    RowDecoder in = decoder(Objects.requireNonNull(edges.get(key), "a withdrawn edge's row"));
    target.delete(key);
    in.nullableBytes();
    return in.deltaInts(in.varInt());
  }

  /** Visits a color's edges up to a sequence number, in order, until the visitor says no. */
  void forEach(long color, long lastSequence, Visitor visitor) {
    byte[] prefix = prefixOf(color).toArray();
    edges.scan(
        prefix,
        prefix,
        (key, row) -> {
          long sequence = new RowDecoder(key, prefix.length).int64();
          RowDecoder in = decoder(row);
          return sequence <= lastSequence
              && visitor.visit(
                  HypergraphState.edgeName(in.nullableBytes(), sequence),
                  in.deltaInts(in.varInt()));
        });
  }

  private byte[] keyOf(long color, long sequence) {
    return prefixOf(color).int64(sequence).toArray();
  }

  private RowEncoder prefixOf(long color) {
    return StoreKeys.edges(slot).uint8(StoreKeys.MEMBER_NODES).int64(color);
  }

  private static RowDecoder decoder(byte[] row) {
    return RowDecoder.versioned(VERSION, row, "an edge's nodes");
  }
}
