package io.coverstream.stream.state.waiting;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which of a hypergraph's waiting records goes next. Only the first of each lane can, and of those
 * that are ready, the one that came first does. A record is not ready in these cases:
 *
 * <ul>
 *   <li>It needs the hypergraph to be open, and that is not. A close with a tombstone is ordered
 *       with the definitions, so it needs none, and it passes the records that wait for one.
 *   <li>It is a part of a change, and another part has yet to come or is behind other records.
 *   <li>It is a {@link WaitingRecord#hold held} tombstone, or has a later timestamp than one.
 * </ul>
 *
 * <p>Changes that are sent at the same time can cross, so that each has a part behind another's.
 * Once they wait for nothing but each other, the one with the earliest timestamp goes. All that it
 * passes was sent behind a later part, and so after it began.
 */
public final class ReleaseOrder {
  private static final Comparator<WaitingRecord> SENT_FIRST =
      Comparator.<WaitingRecord>comparingLong(part -> part.record().timestamp())
          .thenComparing(part -> String.valueOf(part.change()))
          .thenComparingLong(WaitingRecord::ticket);

  private final Gate gate;
  private final boolean open;

  public ReleaseOrder(Gate gate, boolean open) {
    this.gate = gate;
    this.open = open;
  }

  /** Returns the next record to apply or drop, or null if none is ready. */
  public @Nullable WaitingRecord next() {
    // A change counts as having come with the last of its parts.
    Map<String, Long> lastTickets = new HashMap<>();
    WaitingRecord next = null;
    for (Lane lane : gate.lanes.values()) {
      WaitingRecord head = lane.first();
      boolean isHeldUp = head.isHeld() || gate.isAfterHeldTombstone(head.record());
      if (gate.isLeftOver(head)) {
        return head;
      } else if (!isHeldUp && head.change() != null) {
        lastTickets.merge(head.change(), head.ticket(), Math::max);
      } else if (!isHeldUp
          && !lacksDefinition(head)
          && (next == null || head.ticket() < next.ticket())) {
        next = head;
      }
    }
    long ticket = next == null ? Long.MAX_VALUE : next.ticket();
    for (Map.Entry<String, Long> change : lastTickets.entrySet()) {
      WaitingRecord part = change.getValue() < ticket ? readyPartOf(change.getKey()) : null;
      if (part != null) {
        next = part;
        ticket = change.getValue();
      }
    }
    return next;
  }

  /**
   * Returns the record that has waited longest for one that has not come. The others wait for it.
   */
  public @Nullable WaitingRecord nextToExpire() {
    return heads()
        .filter(
            head ->
                head.isHeld()
                    || (head.change() != null && !gate.partsOf(head.change()).isComplete())
                    || (lacksDefinition(head) && !gate.holdsDefinitions()))
        .min(Comparator.comparingLong(WaitingRecord::arrival))
        .orElse(null);
  }

  /** Returns whether a record is a part of a change that can take effect without the others. */
  public boolean canGoAlone(WaitingRecord head) {
    return head.change() != null && (open || gate.partsOf(head.change()).hasTombstone());
  }

  private boolean lacksDefinition(WaitingRecord head) {
    return head.change() == null
        ? !open && !head.source().definitions()
        : !canGoAlone(head) && gate.partsOf(head.change()).isComplete();
  }

  private @Nullable WaitingRecord readyPartOf(String change) {
    Set<String> group = withThoseAhead(change);
    WaitingRecord first =
        heads().filter(head -> group.contains(head.change())).min(SENT_FIRST).orElse(null);
    boolean isReady =
        first != null
            && change.equals(first.change())
            && canGoAlone(first)
            && group.stream().allMatch(other -> withThoseAhead(other).contains(change));
    return isReady ? first : null;
  }

  /**
   * Returns a change and all that it waits for, directly or not; or nothing, if any of them waits
   * for something other than a change.
   */
  private Set<String> withThoseAhead(String change) {
    Set<String> found = new HashSet<>(Set.of(change));
    Deque<String> left = new ArrayDeque<>(found);
    while (!left.isEmpty()) {
      Parts parts = gate.partsOf(left.remove());
      if (!parts.isComplete()) {
        return new HashSet<>();
      }
      for (Source source : parts.sources()) {
        WaitingRecord head = Objects.requireNonNull(gate.lanes.get(source)).first();
        if (lacksDefinition(head)) {
          continue;
        }
        if (head.change() == null) {
          return new HashSet<>();
        } else if (found.add(head.change())) {
          left.add(head.change());
        }
      }
    }
    return found;
  }

  private Stream<WaitingRecord> heads() {
    return gate.lanes.values().stream().map(Lane::first);
  }
}
