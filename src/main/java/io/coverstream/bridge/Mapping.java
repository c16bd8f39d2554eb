package io.coverstream.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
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

/** Applies the flags to one event. It keeps no state, and is thread-safe. */
final class Mapping {
  /** Room for an edge's key and id, its schema id in either place, and Avro's counts. */
  private static final int EDGE_OVERHEAD = 2 * Limits.NAME_BYTES + 128;

  /** The most that the length of a name takes in Avro. */
  private static final int LENGTH_BYTES = 2;

  private static final Selector ROW_KEY = Selector.ofOne("--id", Selector.KEY);

  private final Function<Event, String> hypergraph;
  private final @Nullable Selector hypergraphField;
  private final @Nullable Selector id;
  private final NodeSelector nodes;
  private final List<Condition> conditions;
  private final boolean tombstonesWithdraw;
  private final EventReader reader;

  /** Refuses flags that make no sense, without contacting any server. */
  Mapping(BridgeOptions options, Settings settings) {
    String fixed = options.hypergraph();
    String from = options.hypergraphFrom();
    hypergraphField = from == null ? null : Selector.ofOne("--hypergraph-from", from);
    if (fixed != null && hypergraphField == null) {
      hypergraph = event -> fixed;
    } else if (fixed == null && hypergraphField != null) {
      hypergraph = hypergraphField::requireName;
    } else {
      throw new UsageException("give either --hypergraph or --hypergraph-from");
    }
    id = options.id() == null ? null : Selector.ofOne("--id", options.id());
    nodes = new NodeSelector(options.nodes(), options.separator());
    tombstonesWithdraw = !options.table() && options.withdrawIf().contains(Condition.TOMBSTONE);
    conditions =
        options.withdrawIf().stream()
            .filter(text -> !text.equals(Condition.TOMBSTONE))
            .map(Condition::parse)
            .toList();
    if (id == null && !options.table() && !options.withdrawIf().isEmpty()) {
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
      return map(record, limit);
    } catch (BadRecordException e) {
      return Outcome.Refusal.of(e);
    }
  }

  RowEvent readRow(InputRecord record) {
    RecordLimit.checkHeaders(record);
    return RowEvent.read(record, reader);
  }

  /** Returns what tells a row from the others of its table: its key or, if it has none, its id. */
  String keyOf(RowEvent row) {
    if (row.record().key() == null && id == null) {
      throw new BadRecordException(
          Reason.MISSING_KEY, "the event has no key; give --id, or give the table a primary key");
    } else if (id != null && row.record().key() == null) {
      if (row.deleted() && id.find(row).isMissingNode()) {
        throw id.refusal(
            Reason.MISSING_KEY, "nothing in a delete with no key; set REPLICA IDENTITY FULL");
      }
      return id.requireName(row);
    }
    JsonNode key =
        id != null && id.text().equals(Selector.INTEGER_KEY) ? row.integerKey() : row.key(false);
    return id == null ? ROW_KEY.name(key, "") : Values.asName(key).orElseGet(key::toString);
  }

  /**
   * Returns the edge that a row stands for now, if any.
   *
   * @param key what {@link #keyOf} gave
   * @param old the row's edge so far, which supplies the columns that the event leaves out
   */
  Outcome.@Nullable Edge edgeOf(RowEvent row, String key, Outcome.@Nullable Edge old) {
    if (row.deleted()
        || conditions.stream()
            .anyMatch(test -> keeping(test.field(), row, old) == null && test.holdsFor(row))) {
      return null;
    }
    Outcome.Edge kept = keeping(nodes.selector(), row, old);
    List<String> names = kept != null ? kept.nodes() : nodes.ofRow(row);
    return names.isEmpty()
        ? null
        : new Outcome.Edge(hypergraphOf(row, old), idOf(row, key, old), names);
  }

  /** Refuses an edge that would not fit in a record, beside {@code more} bytes. */
  static void requireRoom(List<String> names, long more, RecordLimit limit) {
    long bytes = EDGE_OVERHEAD + more;
    for (String name : names) {
      bytes += LENGTH_BYTES + name.getBytes(UTF_8).length;
    }
    if (bytes > limit.bytes()) {
      throw new BadRecordException(
          Reason.TOO_LARGE,
          "the edge would take about %d bytes, and the limit is %d; see max.request.size"
              .formatted(bytes, limit.bytes()));
    }
  }

  private Outcome map(InputRecord record, RecordLimit limit) {
    Event event = new PlainEvent(record, reader);
    boolean tombstone = record.value() == null;
    if (tombstone && !tombstonesWithdraw) {
      throw new BadRecordException(
          Reason.MISSING_VALUE,
          "the value is null; if that deletes the key's edge, give --withdraw-if tombstone");
    }
    String target = hypergraph.apply(event);
    String edgeId = id == null ? Ids.ofEdge(record.origin()) : id.requireName(event);
    if (tombstone || conditions.stream().anyMatch(test -> test.holdsFor(event))) {
      return new Outcome.Withdrawal(target, edgeId);
    }
    List<String> names = nodes.of(event);
    requireRoom(names, record.headerBytes(), limit);
    return new Outcome.Edge(target, edgeId, names);
  }

  private String hypergraphOf(RowEvent row, Outcome.@Nullable Edge old) {
    if (hypergraphField != null && hypergraphField.find(row).isNull()) {
      throw hypergraphField.refusal(
          Reason.MISSING_VALUE,
          "null; if such a row belongs nowhere, give --withdraw-if %s=null"
              .formatted(hypergraphField.text()));
    }
    Outcome.Edge kept = keeping(hypergraphField, row, old);
    return kept != null ? kept.hypergraph() : hypergraph.apply(row);
  }

  private String idOf(RowEvent row, String key, Outcome.@Nullable Edge old) {
    if (row.typeless()) {
      JsonNode found = id == null ? new TextNode(key) : id.find(row);
      if (ConnectJson.looksLikeDecimal(JsonTree.embedded(found))) {
        throw new BadRecordException(
            Reason.WRONG_TYPE,
            "the id is %s, which looks like a NUMERIC in Base64; have the connector send schemas,"
                    .formatted(Values.describe(found))
                + " or set its decimal.handling.mode=string");
      }
    }
    Outcome.Edge kept = keeping(id, row, old);
    return kept != null ? kept.id() : id == null ? key : id.requireName(row);
  }

  /** Returns the old edge if the event says only that the selector's column is as it was. */
  private static Outcome.@Nullable Edge keeping(
      @Nullable Selector selector, RowEvent row, Outcome.@Nullable Edge old) {
    if (selector == null || !ConnectJson.isPlaceholder(selector.column(row))) {
      return null;
    } else if (old == null) {
      throw selector.refusal(
          Reason.MISSING_VALUE,
          "Debezium's placeholder for an unchanged value, in a row that has no edge yet; set the"
              + " table's REPLICA IDENTITY to FULL, and update the row again");
    }
    return old;
  }

  private static boolean isInValue(@Nullable Selector selector) {
    return selector != null && !selector.isInKey();
  }
}
