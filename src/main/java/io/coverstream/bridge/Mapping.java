package io.coverstream.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.names.Limits;
import io.coverstream.settings.Settings;
import io.coverstream.settings.UsageException;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.stream.input.RecordLimit;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Decides what each event becomes, from that event alone. Thread-safe. */
final class Mapping {
  /** Room for an edge's key and id, its schema id in either place, and Avro's counts. */
  private static final int EDGE_OVERHEAD = 2 * Limits.NAME_BYTES + 128;

  /** The most that the length of a name takes in Avro. */
  private static final int LENGTH_BYTES = 2;

  private final Function<Event, String> hypergraph;
  private final @Nullable Selector id;
  private final NodeSelector nodes;
  private final List<Condition> conditions;
  private final boolean tombstonesWithdraw;
  private final EventReader reader;

  /** Refuses flags that make no sense, without contacting any server. */
  Mapping(BridgeOptions options, Settings settings) {
    String fixed = options.hypergraph();
    String from = options.hypergraphFrom();
    Selector hypergraphField = from == null ? null : Selector.ofOne("--hypergraph-from", from);
    if (fixed != null && hypergraphField == null) {
      hypergraph = event -> fixed;
    } else if (fixed == null && hypergraphField != null) {
      hypergraph = hypergraphField::requireName;
    } else {
      throw new UsageException("give either --hypergraph or --hypergraph-from");
    }
    id = options.id() == null ? null : Selector.ofOne("--id", options.id());
    nodes = new NodeSelector(options.nodes(), options.separator());
    tombstonesWithdraw = options.withdrawIf().contains(Condition.TOMBSTONE);
    conditions =
        options.withdrawIf().stream()
            .filter(text -> !text.equals(Condition.TOMBSTONE))
            .map(Condition::parse)
            .toList();
    if (id == null && !options.withdrawIf().isEmpty()) {
      throw new UsageException("--withdraw-if needs --id, which says what edge to withdraw");
    } else if (tombstonesWithdraw && (isInValue(id) || isInValue(hypergraphField))) {
      throw new UsageException(
          "a tombstone has no value, so with --withdraw-if tombstone, --id and --hypergraph-from"
              + " must point to the key");
    }
    reader = new EventReader(settings);
  }

  /** Waits for the registry if need be, and throws only if that stays away. */
  Outcome apply(InputRecord record, RecordLimit limit) {
    try {
      RecordLimit.checkHeaders(record);
      return map(new Event(record, reader), limit);
    } catch (BadRecordException e) {
      return new Outcome.Refusal(e.reason(), String.valueOf(e.getMessage()));
    }
  }

  private Outcome map(Event event, RecordLimit limit) {
    if (event.isTombstone() && !tombstonesWithdraw) {
      throw new BadRecordException(
          Reason.MISSING_VALUE,
          "the value is null; if that deletes the key's edge, give --withdraw-if tombstone");
    }
    String target = hypergraph.apply(event);
    String edgeId = id == null ? Ids.ofEdge(event.record().origin()) : id.requireName(event);
    if (event.isTombstone() || conditions.stream().anyMatch(test -> test.holdsFor(event))) {
      return new Outcome.Withdrawal(target, edgeId);
    }
    List<String> names = nodes.of(event);
    long bytes = EDGE_OVERHEAD + event.record().headerBytes();
    for (String name : names) {
      bytes += LENGTH_BYTES + name.getBytes(UTF_8).length;
    }
    if (bytes > limit.bytes()) {
      throw new BadRecordException(
          Reason.TOO_LARGE,
          "the edge would take about %d bytes, and the limit is %d; see max.request.size"
              .formatted(bytes, limit.bytes()));
    }
    return new Outcome.Edge(target, edgeId, names);
  }

  private static boolean isInValue(@Nullable Selector selector) {
    return selector != null && !selector.isInKey();
  }
}
