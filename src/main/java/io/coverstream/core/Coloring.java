package io.coverstream.core;

import io.coverstream.core.engine.Amendment;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.engine.Requirements;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.NodeNames;
import io.coverstream.core.names.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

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
  private final Engine engine;
  private NodeNames names;
  private @Nullable ColorChange lastCover;

  /** With withdrawals: each edge's color, and each color's edges, by their sequence numbers. */
  private final Map<Long, Long> colorOf = new HashMap<>();

  private final Map<Long, ColorMembers> members = new HashMap<>();

  private Coloring(NodeNames names, Engine engine) {
    this.names = names;
    this.engine = engine;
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
    return assign(nodes, 0);
  }

  /**
   * Colors a withdrawn edge that comes back, with any nodes. If it adds something to its former
   * color, that color is proposed before all others. The job does this when a withdrawn id returns.
   *
   * @param formerColor the {@link Assignment#color} that the edge had
   * @throws IllegalArgumentException if no edge has had that color, or as {@link #color} does
   * @throws IllegalStateException if the hypergraph was built without {@link Builder#withdrawals}
   */
  public Assignment rejoin(Collection<String> nodes, long formerColor) {
    requireWithdrawals();
    if (!members.containsKey(formerColor)) {
      throw new IllegalArgumentException("no edge has had the color " + formerColor);
    }
    return assign(nodes, formerColor);
  }

  private Assignment assign(Collection<String> nodes, long formerColor) {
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
    count = Engine.normalize(indices, count);
    Assignment assignment = engine.color(indices, count, formerColor);
    if (engine.requirements().withdrawals()) {
      colorOf.put(assignment.sequence(), assignment.color());
      members
          .computeIfAbsent(assignment.color(), first -> new ColorMembers())
          .add(assignment.sequence(), Arrays.copyOf(indices, count));
    }
    if (assignment.completesCover()) {
      lastCover = describe(assignment.color(), engine.tolerated());
    }
    return assignment;
  }

  /**
   * Takes an edge out of its color. Doing so again does nothing. The next edges that can mend a
   * broken cover go to it first.
   *
   * @param sequence the edge's {@link Assignment#sequence}
   * @return the cover that this broke, if the color's other edges do not make up for it
   * @throws IllegalArgumentException if no edge has had that sequence number
   * @throws IllegalStateException if the hypergraph was built without {@link Builder#withdrawals}
   */
  public Optional<ColorChange> withdraw(long sequence) {
    requireWithdrawals();
    if (sequence < 1 || sequence > edges()) {
      throw new IllegalArgumentException("no edge has the sequence number " + sequence);
    }
    Long color = colorOf.remove(sequence);
    if (color == null) {
      return Optional.empty();
    }
    ColorMembers others = Objects.requireNonNull(members.get(color));
    int[] nodes = others.remove(sequence);
    boolean broke =
        engine.withdraw(color, nodes, engine.vacanciesWithout(color, nodes, others::holdersOf));
    if (engine.isCover(color) && isExemptAndEmpty(color)) {
      engine.reopen(color);
      broke = true;
    }
    return broke ? Optional.of(describe(color, engine.changes().lastBreak())) : Optional.empty();
  }

  /**
   * Makes a node needed no longer. Later edges may still name it.
   *
   * @return the covers that this completed, by ascending color
   * @throws IllegalArgumentException if there is no such node, an empty color would then be a
   *     cover, or the policy is neither {@code GUARDED} nor {@code GREEDY}
   */
  public List<ColorChange> retire(String node) {
    return amend(Amendment.of(names, engine, List.of(node), List.of(), Map.of()));
  }

  /**
   * Adds a node, which every color needs unless it is a cover already.
   *
   * @throws IllegalArgumentException if it is a node already with another need, it passes a limit,
   *     or the policy is neither {@code GUARDED} nor {@code GREEDY}
   */
  public void add(String node, int need) {
    amend(Amendment.of(names, engine, List.of(), List.of(node), Map.of(node, need)));
  }

  /** Returns the newest cover to have been completed, with what the tolerance let it go without. */
  public Optional<ColorChange> lastCover() {
    return Optional.ofNullable(lastCover);
  }

  /** Returns how many edges have been colored, withdrawn ones included. */
  public long edges() {
    return engine.edges();
  }

  /** Returns how many colors are covers. */
  public long covers() {
    return engine.covers();
  }

  /** Returns the smallest degree of any node, δ. */
  public long minDegree() {
    return engine.minDegree();
  }

  /**
   * Returns an upper bound on the covers of these edges: δ, with no needs or tolerance. The optimum
   * may be lower.
   */
  public long bound() {
    return engine.outlook().bound();
  }

  /** Returns the paper's potential Φ, or 0 under {@code greedy} and {@code known-degree}. */
  public double potential() {
    return engine.potential();
  }

  /** Returns the number of covers that the policy promises at the present degrees. */
  public double floor() {
    return engine.outlook().floor();
  }

  private List<ColorChange> amend(Amendment.Named change) {
    List<ColorChange> completed = new ArrayList<>();
    if (!change.amendment().isEmpty()) {
      names = names.with(change.addedNames());
      engine.amend(change.amendment());
    }
    while (engine.changes().hasDue()) {
      if (isExemptAndEmpty(engine.changes().nextDue())) {
        engine.reopen(engine.changes().nextDue());
      }
      long color = engine.completeNext();
      if (color != 0) {
        lastCover = describe(color, engine.tolerated());
        completed.add(lastCover);
      }
    }
    return completed;
  }

  private boolean isExemptAndEmpty(long color) {
    ColorMembers edges = members.get(color);
    return edges != null && edges.isEmpty() && engine.changes().isExempt(color);
  }

  private void requireWithdrawals() {
    if (!engine.requirements().withdrawals()) {
      throw new IllegalStateException("this hypergraph was defined without withdrawals");
    }
  }

  private ColorChange describe(long color, int[] missing) {
    return new ColorChange(color, Arrays.stream(missing).mapToObj(names::name).toList());
  }

  /** The rest of a hypergraph's definition. */
  public static final class Builder {
    private final NodeNames names;
    private Policy policy = Policy.GUARDED;
    private long targetCovers;
    private long seed;
    private long knownDegree;
    private final Map<String, Integer> needs = new HashMap<>();
    private int tolerance;
    private boolean withdrawals;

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

    /** Makes a cover need this node in so many of its edges: from 1, the default, to 1,000. */
    public Builder need(String node, int edges) {
      needs.put(Objects.requireNonNull(node, "node"), edges);
      return this;
    }

    /**
     * Lets a cover lack so many places. Each node has as many places as its need. The default is 0.
     */
    public Builder tolerance(int places) {
      this.tolerance = places;
      return this;
    }

    /** Allows {@link Coloring#withdraw}. The coloring then keeps the nodes of every edge. */
    public Builder withdrawals() {
      this.withdrawals = true;
      return this;
    }

    /**
     * Returns a coloring with no edges yet.
     *
     * @throws IllegalArgumentException if a setting is out of range or does not fit the policy
     */
    public Coloring build() {
      return new Coloring(
          names,
          new Engine(
              Requirements.of(names, needs, tolerance, withdrawals),
              new PolicySettings(policy, targetCovers, seed, knownDegree)));
    }
  }
}
