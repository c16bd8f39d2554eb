package io.coverstream.stream.state;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.stream.state.ids.EdgeIds;
import io.coverstream.stream.state.ids.IdIndex;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.WritableStore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Deletes the ids of edges and changes, and the members of covers, once they are older than the
 * retention time. A hypergraph with withdrawals keeps the ids of its present members, and so its
 * {@link IdIndex}, which drops the withdrawn ones as it takes others in.
 *
 * <p>It walks the {@code edges} store in steps, four times per retention time. Its row holds a
 * version, when the walk is due, and the key to go on from, so that restarts do not starve it.
 */
final class RetentionSweeper {
  private static final int VERSION = 1;
  private static final byte[] START = new byte[0];

  private final WritableStore state;
  private final WritableStore edges;
  private final long retentionMs;
  private long due;
  private byte[] cursor = START;
  private int left;

  RetentionSweeper(WritableStore state, WritableStore edges, long retentionMs) {
    this.state = state;
    this.edges = edges;
    this.retentionMs = retentionMs;
    byte[] row = state.get(StoreKeys.sweep());
    if (row != null) {
      RowDecoder in = RowDecoder.versioned(VERSION, row, "the expiry cursor");
      due = in.varLong();
      cursor = Objects.requireNonNull(in.nullableBytes());
    }
  }

  /** Looks at {@code budget} rows. */
  void step(long now, int budget) {
    left = budget;
    // The second test is for a retention time that was shortened since the last walk.
    if (now >= due || due - now > retentionMs / 4) {
      walk(now - retentionMs);
      if (left > 0) {
        cursor = START;
        due = now + retentionMs / 4;
      }
      state.put(
          StoreKeys.sweep(),
          RowEncoder.versioned(VERSION, 64).varLong(due).nullableBytes(cursor).toArray());
    }
  }

  private void walk(long cutoff) {
    int budget = left;
    List<byte[]> ids = new ArrayList<>();
    List<byte[]> covers = new ArrayList<>();
    Map<Long, Boolean> hasMembers = new HashMap<>();
    edges.scan(
        START,
        cursor,
        (key, value) -> {
          int kind = StoreKeys.kindInEdges(key);
          if (isOlderThan(cutoff, kind, value) && !isOfMembers(key, value, hasMembers)) {
            (kind == StoreKeys.MEMBERS ? covers : ids).add(key);
          }
          cursor = StoreKeys.after(key);
          return --left > 0;
        });
    ids.forEach(edges::delete);
    int deletions = budget;
    for (byte[] key : covers) {
      deletions -= Members.deleteColorOf(edges, key, deletions);
      if (deletions == 0) {
        // A color can have a row for each node. Its last row is still there, for the next step.
        cursor = key;
        left = 0;
        return;
      }
    }
  }

  private boolean isOfMembers(byte[] key, byte[] row, Map<Long, Boolean> hasMembers) {
    int kind = StoreKeys.kindInEdges(key);
    return (kind == StoreKeys.ID_INDEX || (kind == StoreKeys.IDS && EdgeIds.hasMember(row)))
        && hasMembers.computeIfAbsent(
            new RowDecoder(key, 0).varLong(), slot -> MemberNodes.hasAny(edges, slot));
  }

  private static boolean isOlderThan(long cutoff, int kind, byte[] row) {
    return switch (kind) {
      case StoreKeys.IDS -> EdgeIds.isOlderThan(cutoff, row);
      case StoreKeys.ID_INDEX -> IdIndex.isOlderThan(cutoff, row);

      case StoreKeys.CHANGES -> ChangeAnswer.decode(row).time() < cutoff;
      case StoreKeys.MARK, StoreKeys.MEMBER_NODES, StoreKeys.HOLDERS, StoreKeys.EMPTY_GROUP ->
          false;
      default -> Members.isCoverOlderThan(cutoff, row);
    };
  }
}
