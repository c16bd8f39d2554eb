package io.coverstream.stream.task;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.avro.Change;
import io.coverstream.core.engine.Amendment;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.names.Text;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.stream.input.CheckedChange;
import io.coverstream.stream.input.CheckedDefinition;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.stream.state.ChangeAnswer;
import io.coverstream.stream.state.HypergraphState;
import io.coverstream.stream.state.PartitionState;
import io.coverstream.stream.state.ids.StoredAssignment;
import io.coverstream.stream.state.waiting.Gate;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** The rules for a change whose turn has come. Each gets a {@link ChangeAnswer}. */
final class ChangeHandler {
  private static final int NAMED_PLACES = 5;

  /** A late copy of a part or of a close must not pass for a new change, whatever the retention. */
  private static final long MIN_MEMORY_MS = Duration.ofDays(7).toMillis();

  private final Settings settings;
  private final PartitionState state;
  private final RecordHandler records;
  private final OutputWriter output;
  private final TableWriter tables;

  ChangeHandler(
      Settings settings,
      PartitionState state,
      RecordHandler records,
      OutputWriter output,
      TableWriter tables) {
    this.settings = settings;
    this.state = state;
    this.records = records;
    this.output = output;
    this.tables = tables;
  }

  /** Returns whether a change has had its answer, so that it does nothing when it comes again. */
  boolean isAnswered(String id, CheckedChange change, long now) {
    ChangeAnswer answer = state.answerTo(id, change.id(), now);
    return answer != null && answer.isFinal() && !(answer.refused() && change.replayed());
  }

  /**
   * Applies or refuses a change, and returns whether it has left work for {@link #announceNext}.
   */
  boolean apply(String id, InputRecord record, CheckedChange change, long now) {
    boolean lasts = change.isPart() || change.kind() == CheckedChange.Kind.CLOSE;
    long time = now + (lasts ? Math.max(0, MIN_MEMORY_MS - settings.idRetentionMs()) : 0);
    try {
      String message =
          switch (change.kind()) {
            case WITHDRAW -> withdraw(open(id, now), record, change, now);
            case AMEND -> amend(open(id, now), change, now);
            case CLOSE -> records.close(id) ? "It is closed." : null;
          };
      // Closing what is not open is no dead letter, since producers do it before they reuse an id.
      state.answer(
          id,
          change.id(),
          new ChangeAnswer(
              time,
              message == null,
              true,
              Objects.requireNonNullElse(
                  message, Reason.UNDEFINED_HYPERGRAPH.code() + ": it was not open")));
      return change.kind() == CheckedChange.Kind.AMEND
          && (open(id, now).engine().changes().hasDue() || tables.hasGroups());
    } catch (BadRecordException e) {
      records.refuse(id, record, e, now);
      // One dead letter stands for all the parts, so the others must be dropped.
      state.answer(
          id,
          change.id(),
          new ChangeAnswer(time, true, change.isPart(), e.reason().code() + ": " + e.getMessage()));
      return false;
    }
  }

  /** Announces the next cover that an amendment completed, or else some rows of the tables. */
  void announceNext(Gate gate, long now) {
    HypergraphState hypergraph = open(gate.id(), now);
    if (hypergraph.engine().changes().hasDue()) {
      long color = state.completeNext(hypergraph, now);
      if (color != 0) {
        output.cover(null, hypergraph, color, now);
        tables.group(hypergraph, color, now);
      }
      return;
    }
    Gate.Sweep next =
        settings.topics().tables().isEmpty() ? null : tables.sweep(hypergraph, gate.sweep(), now);
    if (next == null) {
      gate.setAnnouncing(false);
    } else {
      gate.setSweep(next);
    }
  }

  private String withdraw(
      HypergraphState hypergraph, InputRecord record, CheckedChange change, long now) {
    CharSequence name = change.record().getEdgeId();
    byte[] edgeId = name.toString().getBytes(UTF_8);
    if (!hypergraph.entry().definition().withdrawals()) {
      throw new BadRecordException(
          Reason.WITHDRAWALS_DISABLED,
          "hypergraph " + Text.quote(hypergraph.entry().id()) + " was defined without withdrawals");
    }
    StoredAssignment edge = hypergraph.assignmentOf(edgeId, now - settings.idRetentionMs());
    if (edge == null) {
      throw new BadRecordException(
          Reason.UNKNOWN_EDGE,
          "edge %s has not been colored, or was withdrawn longer ago than %s"
              .formatted(Text.quote(name), Setting.ID_RETENTION_MS.key()));
    } else if (edge.withdrawn()) {
      return "It was withdrawn already.";
    }
    Engine engine = hypergraph.engine();
    int missingBefore = engine.missingNodes(edge.color());
    boolean broke = state.withdraw(hypergraph, edgeId, edge, now);
    output.withdrawal(record, hypergraph, edgeId, edge, now);
    tables.withdrawn(hypergraph, edgeId, edge.color(), missingBefore, now);
    if (!broke) {
      return "It left color %d, which is %s."
          .formatted(edge.color(), engine.isCover(edge.color()) ? "still a cover" : "unfinished");
    }
    int[] missing = engine.changes().lastBreak();
    output.brokenCover(record, hypergraph, edge.color(), missing, now);
    return "It left color %d, which now lacks %s%s. Covers: %d."
        .formatted(
            edge.color(),
            Arrays.stream(missing)
                .limit(NAMED_PLACES)
                .mapToObj(node -> Text.quote(hypergraph.names().name(node)))
                .collect(Collectors.joining(", ")),
            missing.length > NAMED_PLACES
                ? " and " + (missing.length - NAMED_PLACES) + " more"
                : "",
            engine.covers());
  }

  private String amend(HypergraphState hypergraph, CheckedChange change, long now) {
    Change record = change.record();
    Engine engine = hypergraph.engine();
    Amendment.Named named;
    try {
      named =
          Amendment.of(
              hypergraph.names(),
              engine,
              texts(record.getRetire()),
              texts(record.getAdd()),
              CheckedDefinition.byName(record.getNeeds()));
    } catch (IllegalArgumentException e) {
      throw CheckedChange.invalid(String.valueOf(e.getMessage()));
    }
    output.requireRevisionFields(Reason.INVALID_CHANGE);
    state.amend(hypergraph, change.id(), named, now);
    long completed = hypergraph.dueCovers();
    return "Nodes retired: %d. Nodes added: %d. Colors completed: %d. Covers: %d."
        .formatted(
            named.amendment().retired().size(),
            named.addedNames().size(),
            completed,
            engine.covers() + completed);
  }

  private HypergraphState open(String id, long now) {
    HypergraphState hypergraph = state.load(id, now);
    if (hypergraph == null) {
      throw new BadRecordException(Reason.UNDEFINED_HYPERGRAPH, "the hypergraph is not open");
    }
    return hypergraph;
  }

  private static List<String> texts(List<CharSequence> names) {
    return names.stream().map(CharSequence::toString).toList();
  }
}
