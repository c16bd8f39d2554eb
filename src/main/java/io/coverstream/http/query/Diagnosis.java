package io.coverstream.http.query;

import io.coverstream.core.Policy;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.names.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Says why a hypergraph has no more covers than it has, with the weightiest cause first. */
final class Diagnosis {

  /** A code, which is part of the API, and a sentence or two for a person. */
  record Finding(String code, String message) {}

  private final RankedSnapshot snapshot;
  private final Engine engine;
  private final List<Finding> findings = new ArrayList<>();

  private Diagnosis(RankedSnapshot snapshot) {
    this.snapshot = snapshot;
    engine = snapshot.engine();
  }

  static List<Finding> of(RankedSnapshot snapshot) {
    Diagnosis diagnosis = new Diagnosis(snapshot);
    if (snapshot.engine().edges() == 0) {
      diagnosis.add("no-edges", "No edge has been colored yet.");
    } else {
      diagnosis.explainBroken();
      diagnosis.explainBound();
      diagnosis.explainGap();
    }
    diagnosis.explainDeadLetters();
    return diagnosis.findings;
  }

  /** Returns a number with its noun, such as "1 edge" or "1,200 edges". */
  static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }

  private void explainBroken() {
    if (engine.changes().brokenCovers() > 0) {
      add(
          "broken-covers",
          "Withdrawals have broken %s. An edge that can mend one goes there first.",
          count(engine.changes().brokenCovers(), "cover"));
    }
  }

  /** What keeps the bound low, which no policy can mend. */
  private void explainBound() {
    int node = snapshot.scarcest(0);
    long degree = engine.degree(node);
    // With needs, nodes that are as scarce may be in other numbers of edges.
    long others =
        degree > 0 && engine.places() > snapshot.nodeCount() ? 0 : snapshot.nodesAtMinimum() - 1;
    String scarcest =
        "Node "
            + Text.quote(snapshot.name(node))
            + (others == 0 ? " is" : " and " + count(others, "other") + " are");
    String need = engine.need(node) == 1 ? "" : " (a cover needs " + engine.need(node) + ")";
    String bound = count(snapshot.bound(), "cover");
    if (degree == 0 && snapshot.bound() == 0) {
      add(
          "unseen-nodes",
          "%s in no edge %s, so no cover is possible. A node that will never come must be retired, or tolerated.",
          scarcest,
          engine.requirements().withdrawals() && snapshot.history().revision() > 0
              ? "at present"
              : "yet");
    } else if (snapshot.hasRareNodes()) {
      add(
          "rare-nodes",
          "%s in %s%s, against %s for the median node. These edges allow %s at most: add edges there, retire the rare nodes, or tolerate more of them.",
          scarcest,
          count(degree, "edge"),
          need,
          count(snapshot.medianDegree(), "edge"),
          bound);
    } else {
      add(
          "bound",
          "%s in %s%s. No method could have made more than %s.",
          scarcest,
          count(degree, "edge"),
          need,
          bound);
    }
  }

  /** What keeps the covers below the bound. */
  private void explainGap() {
    if (snapshot.bound() == 0) {
      return;
    } else if (engine.covers() == snapshot.bound()) {
      add("optimal", "Every cover that these edges allow is complete.");
      return;
    }
    int node = snapshot.scarcest(0);
    long held = engine.node(node).colorsHeld();
    // Otherwise the colors that a node holds do not add up to its edges.
    boolean oneEdgeAColor = engine.requirements().isPlain() && engine.outlook().isBoundMinDegree();
    String fate =
        !oneEdgeAColor
            ? ""
            : String.format(
                Locale.ROOT,
                "Node %s has %s in covers, %,d in unfinished colors, and %,d in colors that already held it. ",
                Text.quote(snapshot.name(node)),
                count(engine.covers(), "edge"),
                held - engine.covers(),
                engine.minDegree() - held);
    add(
        "unfinished",
        "%sOf %s, %,d %s one place short of a cover.",
        fate,
        count(snapshot.unfinished(), "unfinished color"),
        snapshot.oneShort(),
        snapshot.oneShort() == 1 ? "is" : "are");
    PolicySettings settings = snapshot.hypergraph().entry().definition().settings();
    if (settings.policy() == Policy.KNOWN_DEGREE && engine.minDegree() >= settings.knownDegree()) {
      add(
          "policy",
          "Every node has reached knownDegree, %,d, and policy known-degree opens no more colors. Policy guarded has no such end.",
          settings.knownDegree());
    } else if (settings.policy() != Policy.GUARDED) {
      add(
          "policy",
          "Policy guarded usually makes more covers than %s. Try 'coverstream compare' on a sample.",
          settings.policy());
    } else if (settings.targetCovers() == 0 && 2 * engine.covers() < snapshot.bound()) {
      add(
          "no-target",
          "Policy guarded fills many colors at once. If you need only a few covers, and soon, define the hypergraph with targetCovers.");
    }
  }

  private void explainDeadLetters() {
    Map<String, Long> counts = snapshot.deadLetters();
    if (!counts.isEmpty()) {
      add(
          "dead-letters",
          "The job refused %s for this hypergraph, most often as %s. See 'coverstream watch dead-letters --from-beginning'.",
          count(counts.values().stream().mapToLong(Long::longValue).sum(), "record"),
          Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey());
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  private void add(String code, String format, Object... values) {
    findings.add(new Finding(code, String.format(Locale.ROOT, format, values)));
  }
}
