package io.coverstream.stream.task;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.Assignment;
import io.coverstream.core.engine.Engine;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.state.HypergraphState;
import io.coverstream.stream.state.PartitionState;
import io.coverstream.stream.state.catalog.CatalogEntry;
import io.coverstream.stream.state.waiting.Gate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Writes one task's rows of the tables of members and of groups, if they are on. */
public final class TableWriter {
  /** The colors and members that one step of a sweep looks at. */
  private static final int STEP = 500;

  private final ProcessorContext<byte[], byte[]> context;
  private final PartitionState state;
  private final TopicNames topics;
  private final long idRetentionMs;
  private final JsonTable members;
  private final JsonTable groups;

  TableWriter(Settings settings, PartitionState state, ProcessorContext<byte[], byte[]> context) {
    this.context = context;
    this.state = state;
    topics = settings.topics();
    idRetentionMs = settings.idRetentionMs();
    members = new JsonTable(JsonTable.MEMBERS, settings.connectTables());
    groups = new JsonTable(JsonTable.GROUPS, settings.connectTables());
  }

  public static String sinkOf(String topic) {
    return "table-" + topic;
  }

  boolean hasGroups() {
    return !topics.groups().isEmpty();
  }

  void colored(HypergraphState hypergraph, byte @Nullable [] id, Assignment chosen, long now) {
    if (hasMembers()) {
      member(
          hypergraph,
          HypergraphState.edgeName(id, chosen.sequence()),
          chosen.color(),
          chosen.sequence(),
          now);
    }
    if (chosen.newNodes() > 0 || chosen.missingNodes() == hypergraph.engine().places()) {
      group(hypergraph, chosen.color(), now);
    }
  }

  void withdrawn(HypergraphState hypergraph, byte[] id, long color, int missingBefore, long now) {
    if (hasMembers()) {
      send(topics.members(), members, now, hypergraph.entry().id(), new String(id, UTF_8));
    }
    int missing = hypergraph.engine().missingNodes(color);
    if (missing != missingBefore || missing == hypergraph.engine().places()) {
      group(hypergraph, color, now);
    }
  }

  void group(HypergraphState hypergraph, long color, long now) {
    if (hasGroups()) {
      CatalogEntry entry = hypergraph.entry();
      int missing = hypergraph.engine().missingNodes(color);
      send(topics.groups(), groups, now, entry.id(), color, missing == 0, missing, entry.offset());
      if (missing == hypergraph.engine().places()) {
        state.markEmptyGroup(entry, color);
      }
    }
  }

  /**
   * Does a step of writing rows again: the unfinished groups after an amendment, or everything to
   * fill a table. Returns where to go on, or null at the end.
   */
  Gate.@Nullable Sweep sweep(HypergraphState hypergraph, Gate.Sweep from, long now) {
    Engine engine = hypergraph.engine();
    long color = from.color() == 0 ? engine.colorAfter(0) : from.color();
    long position = from.position();
    for (int left = STEP; color != 0 && left > 0; left--) {
      if (position == 0
          && hasGroups()
          && (from.fills() || !engine.isCover(color))
          && isInUse(hypergraph, color)) {
        group(hypergraph, color, now);
      }
      if (from.fills() && hasMembers()) {
        position = fillMembers(hypergraph, color, position, now);
        left = 0;
      }
      color = position == 0 || !hasMembers() ? engine.colorAfter(color) : color;
    }
    return color == 0 ? null : new Gate.Sweep(color, position, from.fills());
  }

  /** Returns the position to go on from, or 0 after the color's last member. */
  private long fillMembers(HypergraphState hypergraph, long color, long from, long now) {
    List<Map.Entry<byte[], Long>> some = new ArrayList<>();
    hypergraph.forEachMember(
        color,
        from,
        (name, position) -> some.add(Map.entry(name, position)) && some.size() <= STEP);
    long next = some.size() > STEP ? some.remove(STEP).getValue() : 0;
    for (Map.Entry<byte[], Long> each : some) {
      long sequence =
          hypergraph.sequenceOf(each.getKey(), color, each.getValue(), now - idRetentionMs);
      if (sequence != 0) {
        member(hypergraph, each.getKey(), color, sequence, now);
      }
    }
    return next;
  }

  private boolean isInUse(HypergraphState hypergraph, long color) {
    boolean[] used = {
      hypergraph.engine().missingNodes(color) < hypergraph.engine().places()
          || state.hasEmptyGroup(hypergraph.entry(), color)
    };
    if (!used[0]) {
      hypergraph.forEachMember(
          color,
          name -> {
            used[0] = true;
            return false;
          });
    }
    return used[0];
  }

  private boolean hasMembers() {
    return !topics.members().isEmpty();
  }

  private void member(
      HypergraphState hypergraph, byte[] name, long color, long sequence, long now) {
    CatalogEntry entry = hypergraph.entry();
    send(
        topics.members(),
        members,
        now,
        entry.id(),
        new String(name, UTF_8),
        color,
        sequence,
        entry.offset());
  }

  private void send(String topic, JsonTable table, long now, Object... cells) {
    context.forward(new Record<>(table.key(cells), table.value(cells), now), sinkOf(topic));
  }
}
