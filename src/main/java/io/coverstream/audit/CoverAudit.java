package io.coverstream.audit;

import io.coverstream.audit.AuditReport.Count;
import io.coverstream.audit.AuditReport.Gap;
import io.coverstream.audit.ScratchStore.Table;
import io.coverstream.core.names.Text;
import io.coverstream.settings.TopicNames;
import io.coverstream.wire.headers.RecordPosition;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Matches one generation's announced covers with those that the recount completes.
 *
 * <p>Each must list exactly the edges that added a node to its color. An edge has one color, so
 * covers that pass are disjoint.
 */
final class CoverAudit {
  static final long UNKNOWN = -1;

  /** A point in a generation: after so many edges, and so many changes. */
  record Moment(long sequence, long revision) {}

  /**
   * What an announcement must say.
   *
   * @param members the prefix of the scratch store's rows of the color's members
   * @param whole false if those are only the last of them
   * @param missing a name for each place that the color lacks, or null if that is unknown
   */
  record Recounted(
      long color,
      ScratchRow members,
      boolean whole,
      @Nullable List<String> missing,
      long minDegree) {}

  private final Generation generation;
  private final TopicNames topics;
  private final TopicSnapshot snapshot;
  private final ScratchStore scratch;
  private final AuditReport report;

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

  /** Checks the announcement that must go with an edge that completed its color. */
  void completed(AssignmentRow last, Recounted color) {
    check(momentOf(last), 0, color, false, false, last + " completed color " + color.color());
  }

  /** Checks the announcement of a cover that a change completed or broke. */
  void changed(Moment moment, Recounted color, boolean broke, boolean mayBeUnderWay) {
    check(
        moment,
        color.color(),
        color,
        broke,
        mayBeUnderWay,
        "change %d %s color %d"
            .formatted(moment.revision(), broke ? "broke" : "completed", color.color()));
  }

  /** Returns how many places the announcement that goes with an edge says that its color lacks. */
  int announcedMissing(AssignmentRow last) {
    return partsAt(momentOf(last), 0).stream().mapToInt(part -> part.missing().size()).sum();
  }

  /** Checks the announcements that no completion has claimed. */
  void checkTheRest(long lastSequence, long lastRevision) {
    boolean allGone = lastSequence == 0 && snapshot.mayLackAny(topics.assignments());
    scratch.scan(
        generation.key(Table.COVER),
        row -> {
          CoverRow cover = CoverRow.from(row);
          long sequence = cover.sequence();
          Moment moment = new Moment(sequence, cover.revision());
          boolean afterTheCut =
              (sequence > lastSequence || cover.revision() > lastRevision)
                  && !snapshot.isSettled(cover.at());
          if (afterTheCut
              || scratch.get(key(Table.CHECKED_COVER, moment, 0)) != null
              || scratch.get(key(Table.CHECKED_COVER, moment, cover.color())) != null) {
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

  /** An edge has one announcement at most, so it is looked up with no {@code filedColor}. */
  private void check(
      Moment moment,
      long filedColor,
      Recounted color,
      boolean broke,
      boolean mayBeUnderWay,
      String event) {
    scratch.put(key(Table.CHECKED_COVER, moment, filedColor), new ScratchRow().flag(true));
    List<CoverRow> parts = partsAt(moment, filedColor);
    if (parts.isEmpty() && mayBeUnderWay) {
      return;
    }
    report.count(broke ? Count.BROKEN_COVERS : Count.COVERS);
    ordinal = ordinal == UNKNOWN ? UNKNOWN : ordinal + (broke ? -1 : 1);
    if ((parts.isEmpty() || parts.get(0).part() > 1) && mayLackNextAnnouncement()) {
      report.skip(Gap.ANNOUNCEMENTS, 1);
      return;
    } else if (parts.isEmpty()) {
      report.add(
          Violation.UNANNOUNCED_COVER, generation + ": " + event + ", which was not announced");
      return;
    }
    CoverRow cover = parts.get(0);
    lastAnnouncement = parts.get(parts.size() - 1).at();
    if (cover.color() != color.color() || cover.broken() != broke) {
      flag(Violation.FALSE_COVER, cover, "is announced where " + event);
    } else if (hasAllParts(parts)) {
      checkNumbers(cover, color.minDegree());
      checkMembers(
          cover,
          parts.stream().flatMap(part -> part.edgeIds().stream()).toList(),
          color.members(),
          color.whole());
      List<String> missing =
          parts.stream().flatMap(part -> part.missing().stream()).sorted().toList();
      if (color.missing() != null && !missing.equals(color.missing().stream().sorted().toList())) {
        flag(
            Violation.FALSE_COVER,
            cover,
            "lists %d missing places, which are not the %d that it lacks"
                .formatted(missing.size(), color.missing().size()));
      }
    }
  }

  private List<CoverRow> partsAt(Moment moment, long color) {
    List<CoverRow> parts = new ArrayList<>();
    scratch.scan(key(Table.COVER, moment, color), row -> parts.add(CoverRow.from(row)));
    return parts;
  }

  private ScratchRow key(Table table, Moment moment, long color) {
    ScratchRow key = generation.key(table).number(moment.sequence()).number(moment.revision());
    return color == 0 ? key : key.number(color);
  }

  private static Moment momentOf(AssignmentRow edge) {
    return new Moment(edge.sequence(), edge.revision().number());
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
