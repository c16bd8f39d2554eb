package io.coverstream.audit;

import io.coverstream.audit.AuditReport.Count;
import io.coverstream.audit.AuditReport.Gap;
import io.coverstream.audit.ScratchStore.Table;
import io.coverstream.core.names.Text;
import io.coverstream.settings.TopicNames;
import io.coverstream.wire.RecordPosition;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.longlong.Roaring64NavigableMap;

/**
 * Matches one generation's announced covers with those that the recount completes.
 *
 * <p>Each must list exactly the edges that added a node to its color. An edge has one color, so
 * covers that pass are disjoint.
 */
final class CoverAudit {
  static final long UNKNOWN = -1;

  private final Generation generation;
  private final TopicNames topics;
  private final TopicSnapshot snapshot;
  private final ScratchStore scratch;
  private final AuditReport report;
  private final Roaring64NavigableMap completions = new Roaring64NavigableMap();

  /** The stretches of sequences with no assignments: from the key, to before the value. */
  private final NavigableMap<Long, Long> skipped = new TreeMap<>();

  private long ordinal;
  private @Nullable RecordPosition lastAnnouncement;

  CoverAudit(
      Generation generation,
      TopicNames topics,
      TopicSnapshot snapshot,
      ScratchStore scratch,
      AuditReport report) {
    this.generation = generation;
    this.topics = topics;
    this.snapshot = snapshot;
    this.scratch = scratch;
    this.report = report;
  }

  void skip(long from, long to) {
    skipped.put(from, to);
    ordinal = UNKNOWN;
  }

  /**
   * Checks the announcement that must go with an edge that completed its color.
   *
   * @param members the prefix of the scratch store's rows of the color's members
   * @param whole false if those are only the last of them
   */
  void completed(AssignmentRow last, ScratchRow members, boolean whole, long minDegree) {
    completions.addLong(last.sequence());
    report.count(Count.COVERS);
    ordinal = ordinal == UNKNOWN ? UNKNOWN : ordinal + 1;
    List<CoverRow> parts = new ArrayList<>();
    scratch.scan(
        generation.key(Table.COVER).number(last.sequence()), row -> parts.add(CoverRow.from(row)));
    if ((parts.isEmpty() || parts.get(0).part() > 1) && mayLackNextAnnouncement()) {
      report.skip(Gap.ANNOUNCEMENTS, 1);
      return;
    }
    if (parts.isEmpty()) {
      report.add(
          Violation.UNANNOUNCED_COVER,
          "%s: %s completed color %d, which was not announced"
              .formatted(generation, last, last.color()));
      return;
    }
    CoverRow cover = parts.get(0);
    lastAnnouncement = parts.get(parts.size() - 1).at();
    if (cover.color() != last.color()) {
      flag(Violation.FALSE_COVER, cover, "is announced where color " + last.color() + " completed");
    } else if (hasAllParts(parts)) {
      checkNumbers(cover, minDegree);
      checkMembers(
          cover, parts.stream().flatMap(part -> part.edgeIds().stream()).toList(), members, whole);
    }
  }

  /** Checks the announcements that no completion has claimed. */
  void checkTheRest(long lastSequence) {
    boolean allGone = lastSequence == 0 && snapshot.mayLackAny(topics.assignments());
    scratch.scan(
        generation.key(Table.COVER),
        row -> {
          CoverRow cover = CoverRow.from(row);
          long sequence = cover.sequence();
          boolean afterTheCut = sequence > lastSequence && !snapshot.isSettled(cover.at());
          if (afterTheCut || completions.contains(sequence)) {
            return;
          }
          Map.Entry<Long, Long> stretch = skipped.floorEntry(sequence);
          if (!allGone && (stretch == null || sequence >= stretch.getValue())) {
            flag(Violation.FALSE_COVER, cover, "was announced, but that edge completed no color");
          } else if (cover.part() == cover.parts()) {
            report.skip(Gap.MEMBERS, 1);
          }
        });
  }

  private boolean mayLackNextAnnouncement() {
    RecordPosition at = lastAnnouncement;
    return at == null
        ? snapshot.mayLackAny(topics.covers())
        : snapshot.mayLack(new RecordPosition(at.topic(), at.partition(), at.offset() + 1));
  }

  private boolean hasAllParts(List<CoverRow> parts) {
    CoverRow first = parts.get(0);
    boolean all = parts.size() == first.parts();
    for (int i = 0; i < parts.size(); i++) {
      all &= parts.get(i).part() == i + 1 && parts.get(i).belongsWith(first);
    }
    if (!all) {
      flag(
          Violation.WRONG_PARTS,
          first,
          "should have %d parts that agree, and has %d records"
              .formatted(first.parts(), parts.size()));
    }
    return all;
  }

  private void checkNumbers(CoverRow cover, long minDegree) {
    if (ordinal == UNKNOWN) {
      ordinal = cover.ordinal();
    }
    if (cover.ordinal() != ordinal) {
      flag(Violation.WRONG_COUNT, cover, "has ordinal " + cover.ordinal() + ", not " + ordinal);
    }
    if (minDegree != UNKNOWN && cover.minDegree() != minDegree) {
      flag(
          Violation.WRONG_COUNT,
          cover,
          "has minDegree " + cover.minDegree() + ", not " + minDegree);
    }
  }

  private void checkMembers(CoverRow cover, List<String> listed, ScratchRow prefix, boolean whole) {
    List<String> members = new ArrayList<>();
    scratch.scan(prefix, row -> members.add(row.text()));
    List<String> inView =
        whole ? listed : listed.subList(Math.max(0, listed.size() - members.size()), listed.size());
    if (inView.equals(members)) {
      if (!whole) {
        report.skip(Gap.MEMBERS, 1);
      }
      return;
    }
    Set<String> known = new HashSet<>(members);
    for (String id : inView) {
      ScratchRow.Reader assigned =
          known.contains(id) ? null : scratch.get(generation.key(Table.ID).text(id));
      long color = assigned == null ? cover.color() : assigned.number();
      if (color != cover.color()) {
        flag(
            Violation.OVERLAPPING_COVERS,
            cover,
            "lists edge " + Text.quote(id) + ", which has color " + color);
        return;
      }
    }
    flag(
        Violation.FALSE_COVER,
        cover,
        "lists %d edges, which are not the %d that added a node to it"
            .formatted(inView.size(), members.size()));
  }

  private void flag(Violation kind, CoverRow cover, String problem) {
    report.add(kind, generation + ": " + cover + " " + problem);
  }
}
