package io.coverstream.core.engine;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An upper bound on the covers of an engine's edges, and the fewest that its policy promises. */
public final class Outlook {
  private final PolicySettings settings;
  private final Requirements requirements;
  private final NodeTable nodes;
  private final @Nullable Phases phases;
  private final Covers covers;

  Outlook(
      PolicySettings settings,
      Requirements requirements,
      NodeTable nodes,
      @Nullable Phases phases,
      Covers covers) {
    this.settings = settings;
    this.requirements = requirements;
    this.nodes = nodes;
    this.phases = phases;
    this.covers = covers;
  }

  /** Returns whether {@link #bound} is δ, and so takes no pass over the nodes. */
  public boolean isBoundMinDegree() {
    return requirements.needs().isEmpty() && requirements.tolerance() == 0 && !hasAddedNodes();
  }

  /** Returns a count of covers that no method could pass. The optimum may be lower. */
  public long bound() {
    return isBoundMinDegree() ? nodes.minDegree() : bound(requirements.tolerance());
  }

  /** Returns what the bound would be with another tolerance, below the sum of the needs. */
  public long bound(int tolerance) {
    return Bounds.maxCovers(covers.supplies(), needs(), tolerance);
  }

  /**
   * Returns what the bound would be with these nodes retired, which must leave some places to fill.
   */
  public long boundWithout(List<Integer> retired) {
    int[] needs = needs();
    retired.forEach(node -> needs[node] = 0);
    return Bounds.maxCovers(covers.supplies(), needs, requirements.tolerance());
  }

  /**
   * Returns the covers that the policy promises at the present degrees, never below 0. For {@code
   * det} it is the figure that the paper states; {@code random} promises nothing for a given seed.
   * No floor is proved once a node has been added.
   */
  public double floor() {
    if (hasAddedNodes()) {
      return 0;
    }
    double n = requirements.places();
    double share =
        isBoundMinDegree()
            ? (double) nodes.minDegree()
            : Bounds.minShare(covers.supplies(), needs(), requirements.tolerance());
    double counted = share - (covers.vacancies == null ? 0 : covers.vacancies.mendingEdges);
    double perPalette = phases == null ? 0 : counted / phases.window();
    return switch (settings.policy()) {
      case GUARDED ->
          Math.max(0, perPalette / (144 * StrictMath.log(64 * n)) - 0.25 - covers.brokenCount());
      case DET -> Math.max(0, perPalette / (96 * StrictMath.log(4 * Math.E * n)) - 0.25);
      case GREEDY -> bound() > 0 ? 1 : 0;
      case RANDOM -> 0;
      case KNOWN_DEGREE ->
          nodes.minDegree() < settings.knownDegree()
              ? 0
              : KnownDegreeChooser.colors(nodes.size(), settings.knownDegree()) / 2.0;
    };
  }

  private boolean hasAddedNodes() {
    return nodes.size() > requirements.nodeCount();
  }

  private int[] needs() {
    return IntStream.range(0, nodes.size()).map(nodes::need).toArray();
  }
}
