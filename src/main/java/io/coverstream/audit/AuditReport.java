package io.coverstream.audit;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** What an audit found. It counts everything, and keeps a few examples of each kind. */
public final class AuditReport {
  private static final int EXAMPLES = 10;

  /** What was seen. */
  enum Count {
    HYPERGRAPHS("Hypergraphs"),
    ASSIGNMENTS("Colored edges"),
    DUPLICATES("Duplicates"),
    WITHDRAWALS("Withdrawals"),
    COVERS("Covers"),
    BROKEN_COVERS("Covers broken by withdrawals"),
    DEAD_LETTERS("Dead letters"),
    WAITING("Edges with no open hypergraph, taken to be waiting"),
    UNREAD("Edges that the job has yet to read");

    private final String label;

    Count(String label) {
      this.label = label;
    }
  }

  /** What could not be checked. */
  enum Gap {
    EARLY_ASSIGNMENTS("sequence numbers whose assignments retention has removed"),
    EDGES("assignments whose edges retention has removed"),
    SCHEMAS("input records whose schemas the registry no longer has"),
    DEFINITIONS("hypergraphs' node counts, as compaction has removed their definitions"),
    RECOUNTS("assignments' counts, as the definition or an earlier edge of the color is gone"),
    CHANGES("hypergraphs' colors from a change on, as records that it depends on are gone"),
    ANSWERS("edges whose assignments or dead letters retention may have removed"),
    ANNOUNCEMENTS("covers whose announcements retention may have removed"),
    MEMBERS("announced covers whose assignments retention has removed"),
    ROWS("rows that the tables lack, or whose last outputs retention may have removed");

    private final String label;

    Gap(String label) {
      this.label = label;
    }
  }

  private final Map<Count, Long> counts = new EnumMap<>(Count.class);
  private final Map<Gap, Long> gaps = new EnumMap<>(Gap.class);
  private final Map<Violation, Long> violations = new EnumMap<>(Violation.class);
  private final Map<Violation, List<String>> examples = new EnumMap<>(Violation.class);

  private final List<String> causes = new ArrayList<>();

  AuditReport() {}

  public boolean isClean() {
    return violations.isEmpty();
  }

  /** Whether the topics held nothing to audit. */
  public boolean isEmpty() {
    return causes.isEmpty() && counts.isEmpty() && gaps.isEmpty() && violations.isEmpty();
  }

  public void print(PrintWriter out) {
    examples.forEach(
        (kind, messages) -> {
          messages.forEach(message -> out.println(kind.code() + ": " + message));
          long more = violations.getOrDefault(kind, 0L) - messages.size();
          if (more > 0) {
            out.println(kind.code() + ": and " + grouped(more) + " more");
          }
        });
    causes.forEach(out::println);
    counts.forEach((count, number) -> out.println(count.label + ": " + grouped(number)));
    gaps.forEach((gap, number) -> out.println("Not checked: " + grouped(number) + " " + gap.label));
    if (!isClean()) {
      out.println("Violations: " + grouped(violations.values().stream().reduce(0L, Long::sum)));
    } else {
      out.println(gaps.isEmpty() ? "No violations." : "No violations in what could be checked.");
    }
  }

  /** Adds a sentence on something that befell the topics. */
  void explain(String cause) {
    if (causes.size() < EXAMPLES) {
      causes.add(cause);
    }
  }

  void count(Count what) {
    counts.merge(what, 1L, Long::sum);
  }

  void skip(Gap what, long howMany) {
    gaps.merge(what, howMany, Long::sum);
  }

  void add(Violation kind, String message) {
    if (violations.merge(kind, 1L, Long::sum) <= EXAMPLES) {
      examples.computeIfAbsent(kind, first -> new ArrayList<>()).add(message);
    }
  }

  Set<Violation> violations() {
    return violations.keySet();
  }

  Map<Count, Long> counts() {
    return counts;
  }

  Map<Gap, Long> gaps() {
    return gaps;
  }

  private static String grouped(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }
}
