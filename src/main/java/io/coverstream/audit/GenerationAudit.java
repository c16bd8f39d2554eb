package io.coverstream.audit;

import io.coverstream.audit.AuditReport.Gap;
import io.coverstream.audit.ScratchStore.Table;
import io.coverstream.avro.Change;
import io.coverstream.core.names.Text;
import io.coverstream.settings.Setting;
import io.coverstream.settings.TopicNames;
import io.coverstream.wire.headers.RecordPosition;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Goes through one generation's assignments in order of sequence, each beside the edge it answers.
 */
final class GenerationAudit {
  /** A record's timestamp may be the broker's, and so differ from the time that the job kept. */
  private static final long CLOCK_SLACK_MS = 60_000;

  /** An edge as it was sent. Its nodes are null where they cannot be known. */
  private record Edge(boolean hasId, @Nullable RoaringBitmap nodes) {}

  private final Generation generation;
  private final HypergraphTimeline timeline;
  private final TopicNames topics;
  private final TopicSnapshot snapshot;
  private final ScratchStore scratch;
  private final AuditReport report;
  private final long idRetentionMs;
  private final @Nullable DeclaredNodes nodes;
  private final CoverAudit covers;
  private final ColorRecount recount;
  private final Map<TopicPartition, Long> lastOffsets = new HashMap<>();
  private long revision;
  private boolean hasMissedChanges;
  private @Nullable AssignmentRow last;
  private @Nullable RoaringBitmap lastNodes;

  GenerationAudit(
      Generation generation,
      HypergraphTimeline timeline,
      TopicNames topics,
      TopicSnapshot snapshot,
      ScratchStore scratch,
      AuditReport report,
      long idRetentionMs) {
    this.generation = generation;
    this.timeline = timeline;
    this.topics = topics;
    this.snapshot = snapshot;
    this.scratch = scratch;
    this.report = report;
    this.idRetentionMs = idRetentionMs;
    nodes = readDefinition();
    covers = new CoverAudit(generation, topics, snapshot, scratch, report);
    recount = new ColorRecount(generation, nodes, scratch, report, covers);
  }

  void run() {
    scratch.scan(
        generation.key(Table.ASSIGNMENT),
        row -> {
          AssignmentRow answer = AssignmentRow.from(row);
          if (!answer.duplicate()) {
            applyChanges(answer.revision(), false);
          }
          Edge edge = edgeOf(answer);
          if (answer.duplicate()) {
            checkDuplicate(answer, edge);
          } else if (takesNextSequence(answer)) {
            checkOrder(answer);
            checkId(answer, edge);
            recount.add(answer, edge.nodes());
            last = answer;
            lastNodes = edge.nodes();
          }
        });
    applyChanges(timeline.lastRevisions.getOrDefault(generation, Revision.NONE), true);
    covers.checkTheRest(lastSequence(), revision);
  }

  private long lastSequence() {
    return last == null ? 0 : last.sequence();
  }

  /** Each revision is a withdrawal, which has an answer, or else an amendment, which has none. */
  private void applyChanges(Revision target, boolean isLast) {
    long amendments = 0;
    while (revision + amendments < target.number() && amendments <= timeline.amendments.count()) {
      ScratchRow.Reader row =
          scratch.get(generation.key(Table.WITHDRAWAL).number(revision + amendments + 1));
      if (row == null) {
        amendments++;
      } else {
        AssignmentRow withdrawal = AssignmentRow.from(row);
        amend(withdrawal.revision(), amendments, false);
        amendments = 0;
        withdraw(withdrawal);
      }
    }
    if (revision < target.number()) {
      amend(target, target.number() - revision, isLast);
    }
  }

  private void amend(Revision upTo, long count, boolean isLast) {
    List<Change> found =
        count == 0 ? List.of() : timeline.amendments.upTo(upTo.amendmentId(), count);
    if (found == null) {
      if (!snapshot.mayLackAny(topics.hyperedges()) && !snapshot.mayLackAny(topics.assignments())) {
        report.add(
            Violation.WRONG_COUNT,
            "%s has revision %d, which its withdrawals and amendments do not add up to"
                .formatted(generation, upTo.number()));
      }
      recount.giveUp(lastSequence());
      hasMissedChanges = true;
      revision += count;
      return;
    }
    for (Change amendment : found) {
      revision++;
      recount.amend(
          amendment,
          new CoverAudit.Moment(lastSequence(), revision),
          isLast && revision == upTo.number());
    }
  }

  private void withdraw(AssignmentRow answer) {
    revision++;
    ScratchRow.Reader asked = scratch.get(Table.EDGE.key().position(answer.source()));
    boolean isAsked =
        asked == null
            ? mayLack(answer.source())
            : !asked.flag()
                || (asked.text().equals(generation.hypergraph())
                    && asked.text().equals(answer.edgeId())
                    && asked.texts().isEmpty());
    if (!isAsked) {
      flag(
          Violation.WRONG_WITHDRAWAL,
          answer,
          "is withdrawn, but no change at " + answer.source() + " asks for that");
    }
    scratch.delete(generation.key(Table.ID).text(answer.edgeId()));
    recount.withdraw(answer, new CoverAudit.Moment(lastSequence(), revision));
  }

  private @Nullable DeclaredNodes readDefinition() {
    ScratchRow.Reader row = scratch.get(Table.DEFINITION.key().position(generation.definition()));
    if (row == null && mayLack(generation.definition())) {
      report.skip(Gap.DEFINITIONS, 1);
      return null;
    }
    if (row != null && !row.flag()) {
      return null;
    }
    DeclaredNodes declared = row == null ? null : new DeclaredNodes(row);
    if (declared == null || !declared.isValid()) {
      report.add(Violation.WRONG_DEFINITION, generation + " has no valid definition there");
      return null;
    }
    return declared;
  }

  private Edge edgeOf(AssignmentRow answer) {
    Edge unknown = new Edge(!answer.edgeId().equals("#" + answer.sequence()), null);
    ScratchRow.Reader row = scratch.get(Table.EDGE.key().position(answer.source()));
    if (row == null) {
      if (mayLack(answer.source())) {
        report.skip(Gap.EDGES, 1);
      } else {
        flag(Violation.WRONG_EDGE, answer, "has no edge at " + answer.source());
      }
      return unknown;
    }
    if (!row.flag()) {
      return unknown;
    }
    String hypergraph = row.text();
    String id = row.text();
    String name = id.isEmpty() ? "#" + answer.sequence() : id;
    if (!hypergraph.equals(generation.hypergraph()) || !name.equals(answer.edgeId())) {
      flag(
          Violation.WRONG_EDGE,
          answer,
          "answers the record at %s, which is edge %s of %s"
              .formatted(answer.source(), Text.quote(name), Text.quote(hypergraph)));
      return unknown;
    }
    boolean knowsNodes = nodes != null && !recount.hasGivenUp();
    RoaringBitmap known = nodes != null && knowsNodes ? nodes.of(row.texts()) : null;
    if (knowsNodes && known == null) {
      flag(Violation.WRONG_EDGE, answer, "has an unknown node or none, and had to be refused");
    }
    return new Edge(!id.isEmpty(), known);
  }

  private boolean mayLack(RecordPosition input) {
    return ReplacedInputs.isEarlier(input) || snapshot.mayLack(input);
  }

  private boolean takesNextSequence(AssignmentRow answer) {
    long expected = last == null ? 1 : last.sequence() + 1;
    if (answer.sequence() < expected) {
      flag(Violation.SEQUENCE_REPEATED, answer, "has the sequence of " + last);
      return false;
    }
    if (answer.sequence() > expected) {
      if (mayLackAssignmentsBefore(answer)) {
        report.skip(Gap.EARLY_ASSIGNMENTS, answer.sequence() - expected);
      } else {
        flag(Violation.SEQUENCE_GAP, answer, "comes where sequence " + expected + " should");
      }
      recount.loseTrack(lastSequence());
      if (!recount.hasGivenUp()) {
        covers.skip(expected, answer.sequence());
      }
    }
    return true;
  }

  /** A hypergraph's assignments move to another partition if someone adds partitions. */
  private boolean mayLackAssignmentsBefore(AssignmentRow answer) {
    if (last == null || last.at().partition() != answer.at().partition()) {
      return snapshot.mayLackAny(topics.assignments());
    }
    RecordPosition at = last.at();
    return snapshot.mayLack(new RecordPosition(at.topic(), at.partition(), at.offset() + 1));
  }

  private void checkOrder(AssignmentRow answer) {
    Long before =
        lastOffsets.put(
            new TopicPartition(answer.source().topic(), answer.source().partition()),
            answer.source().offset());
    if (before != null && before > answer.source().offset()) {
      flag(
          Violation.OUT_OF_ORDER,
          answer,
          "was sent at %s, but colored after the edge at offset %d"
              .formatted(answer.source(), before));
    }
  }

  private void checkId(AssignmentRow answer, Edge edge) {
    if (!edge.hasId()) {
      return;
    }
    ScratchRow key = generation.key(Table.ID).text(answer.edgeId());
    ScratchRow.Reader earlier = scratch.get(key);
    scratch.put(
        key, new ScratchRow().number(answer.color()).number(answer.time()).position(answer.at()));
    // Past changes that are gone, a withdrawal between the two may have been missed.
    if (earlier != null && !hasMissedChanges) {
      long color = earlier.number();
      if (answer.time() - earlier.number() < idRetentionMs - CLOCK_SLACK_MS) {
        flag(
            Violation.COLORED_TWICE,
            answer,
            "already had color %d, at %s, less than %s ago"
                .formatted(color, earlier.position(), Setting.ID_RETENTION_MS.key()));
      }
    }
  }

  /** A duplicate has the sequence of its first assignment, and so sorts just after that. */
  private void checkDuplicate(AssignmentRow answer, Edge edge) {
    if (last == null || last.sequence() != answer.sequence()) {
      if (!mayLackAssignmentsBefore(answer)) {
        flag(Violation.WRONG_DUPLICATE, answer, "repeats no assignment");
      }
    } else if (!answer.saysTheSameAs(last) || !edge.hasId()) {
      flag(Violation.WRONG_DUPLICATE, answer, "does not repeat " + last);
    } else if (edge.nodes() != null && lastNodes != null && !lastNodes.equals(edge.nodes())) {
      flag(Violation.WRONG_DUPLICATE, answer, "has other nodes than " + last);
    }
  }

  private void flag(Violation kind, AssignmentRow answer, String problem) {
    report.add(kind, generation + ": " + answer + " " + problem);
  }
}
