package io.coverstream.core;

import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.NodeNames;
import io.coverstream.core.names.Text;
import java.util.Collection;
import java.util.Objects;

/**
 * Colors the edges of one hypergraph as they arrive, so that many colors cover every node.
 *
 * <pre>{@code
 * Coloring coloring = Coloring.ofNodes(List.of("door", "hall", "roof")).build();
 * coloring.color(List.of("door", "hall"));
 * coloring.color(List.of("roof")).completesCover(); // true
 * }</pre>
 *
 * <p>Colors depend only on the definition and the order of the edges, on any JVM. An instance is
 * not safe for use by several threads at once.
 */
public final class Coloring {
  private final NodeNames names;
  private final Engine engine;

  private Coloring(NodeNames names, PolicySettings settings) {
    this.names = names;
    this.engine = new Engine(names.size(), settings);
  }

  /**
   * Starts to define a hypergraph with these nodes, whose order does not matter.
   *
   * @throws IllegalArgumentException if there are none or too many, or a name is empty, repeated or
   *     too long
   */
  public static Builder ofNodes(Collection<String> names) {
    return new Builder(NodeNames.of(names));
  }

  /**
   * Starts to define a hypergraph whose nodes are named {@code "1"} to {@code count}.
   *
   * @throws IllegalArgumentException if the count is not from 1 to 1,000,000
   */
  public static Builder ofNodeCount(int count) {
    return new Builder(NodeNames.numbered(count));
  }

  /**
   * Colors the next edge. The order of its nodes does not matter, and a repeat counts once.
   *
   * @throws IllegalArgumentException if the edge is empty, too large or names an unknown node; then
   *     nothing changes
   */
  public Assignment color(Collection<String> nodes) {
    if (nodes.size() > Limits.NODES_PER_EDGE) {
      throw new IllegalArgumentException(
          "an edge lists " + nodes.size() + " nodes; the limit is " + Limits.NODES_PER_EDGE);
    }
    int[] indices = new int[nodes.size()];
    int count = 0;
    for (String name : nodes) {
      int index = names.indexOf(name);
      if (index < 0) {
        throw new IllegalArgumentException("unknown node " + Text.quote(name));
      }
      indices[count++] = index;
    }
    return engine.color(indices, Engine.normalize(indices, count));
  }

  /** Returns how many edges have been colored. */
  public long edges() {
    return engine.edges();
  }

  /** Returns how many colors hold every node. */
  public long covers() {
    return engine.covers();
  }

  /** Returns the smallest degree of any node, δ. No method can make more covers than this. */
  public long minDegree() {
    return engine.minDegree();
  }

  /** Returns the paper's potential Φ, or 0 under {@code greedy} and {@code known-degree}. */
  public double potential() {
    return engine.potential();
  }

  /** Returns the number of covers that the policy promises at the present minimum degree. */
  public double floor() {
    return engine.floor();
  }

  /** The rest of a hypergraph's definition. */
  public static final class Builder {
    private final NodeNames names;
    private Policy policy = Policy.GUARDED;
    private long targetCovers;
    private long seed;
    private long knownDegree;

    private Builder(NodeNames names) {
      this.names = names;
    }

    /** Sets the policy. The default is {@link Policy#GUARDED}. */
    public Builder policy(Policy policy) {
      this.policy = Objects.requireNonNull(policy, "policy");
      return this;
    }

    /** Makes {@link Policy#GUARDED} aim to finish this many covers early, then carry on. */
    public Builder targetCovers(long targetCovers) {
      this.targetCovers = targetCovers;
      return this;
    }

    /** Sets the seed of {@link Policy#RANDOM}. The default is 0. */
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /** Promises {@link Policy#KNOWN_DEGREE} that every node will reach this degree. */
    public Builder knownDegree(long knownDegree) {
      this.knownDegree = knownDegree;
      return this;
    }

    /**
     * Returns a coloring with no edges yet.
     *
     * @throws IllegalArgumentException if a setting is out of range or does not fit the policy
     */
    public Coloring build() {
      return new Coloring(names, new PolicySettings(policy, targetCovers, seed, knownDegree));
    }
  }
}
