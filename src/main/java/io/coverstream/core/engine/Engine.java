package io.coverstream.core.engine;

import io.coverstream.core.Assignment;
import io.coverstream.core.Policy;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.NodeNames;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One hypergraph's coloring, with nodes as indices from 0. Not safe for several threads at once,
 * even for reading.
 *
 * <p>To make it durable, journal each edge with its assignment and call {@link #checkpoint} now and
 * then. {@link #restore} and a {@link #replay} of the later edges give the same state, bit for bit.
 */
public final class Engine {
  private final PolicySettings settings;
  private final NodeTable nodes;
  private final ColorTable colorTable;
  private final @Nullable Phases phases;
  private final ColorChooser chooser;
  private final CheckpointCodec codec;
  private final CurrentEdge edge = new CurrentEdge();
  private long edges;
  private long vetoes;
  private long checkpointedEdges;

  /**
   * Starts with no edges.
   *
   * @throws IllegalArgumentException if the count is not from 1 to {@link Limits#NODES}
   */
  public Engine(int nodeCount, PolicySettings settings) {
    this(nodeCount, settings, null);
  }

  /** Puts another chooser in the place of the policy's own; {@code guarded} keeps its veto. */
  Engine(int nodeCount, PolicySettings settings, @Nullable ColorChooser substitute) {
    this.settings = settings;
    this.nodes = new NodeTable(NodeNames.requireNodeCount(nodeCount));
    this.colorTable = new ColorTable(nodeCount);
    this.phases =
        switch (settings.policy()) {
          case GUARDED -> new Phases(nodes, true);
          case DET, RANDOM -> new Phases(nodes, false);
          case GREEDY, KNOWN_DEGREE -> null;
        };
    this.codec = new CheckpointCodec(settings.policy(), nodes, colorTable, phases);
    this.chooser = substitute != null ? substitute : ownChooser();
  }

  /**
   * Rebuilds an engine from all its current rows, in ascending unsigned order of key. No rows give
   * a fresh one.
   *
   * @throws IllegalStateException if a row has an unknown version or is damaged, or the rows are of
   *     another definition
   */
  public static Engine restore(
      int nodeCount, PolicySettings settings, Iterator<Map.Entry<byte[], byte[]>> rows) {
    Engine engine = new Engine(nodeCount, settings);
    CheckpointCodec.Counts counts = engine.codec.read(rows);
    engine.edges = counts.edges();
    engine.vetoes = counts.vetoes();
    engine.checkpointedEdges = counts.edges();
    return engine;
  }

  /** Sorts the first {@code count} nodes in place, drops repeats, and returns how many are left. */
  public static int normalize(int[] nodes, int count) {
    int ascending = Math.min(1, count);
    while (ascending < count && nodes[ascending - 1] < nodes[ascending]) {
      ascending++;
    }
    if (ascending == count) {
      return count;
    }
    Arrays.sort(nodes, 0, count);
    int distinct = 1;
    for (int i = 1; i < count; i++) {
      if (nodes[i] != nodes[distinct - 1]) {
        nodes[distinct++] = nodes[i];
      }
    }
    return distinct;
  }

  /**
   * Colors the next edge, given as {@link #normalize} leaves it.
   *
   * @throws IllegalArgumentException if it is empty, not ascending or out of range; then nothing
   *     changes
   */
  public Assignment color(int[] nodes, int count) {
    arrive(nodes, count);
    long color = chooser.choose(edge);
    if (settings.policy() == Policy.GUARDED
        && phases != null
        && Veto.rejects(phases, edge, color)) {
      return assign(Veto.safeColor(phases, edge), true);
    }
    return assign(color, false);
  }

  /** Applies a journaled decision without asking the policy, to the same effect as it first had. */
  public Assignment replay(int[] nodes, int count, long color, boolean vetoed) {
    if (color < 1) {
      throw new IllegalArgumentException("colors start at 1, not " + color);
    }
    arrive(nodes, count);
    return assign(color, vetoed);
  }

  /**
   * Hands out the rows that changed since the last checkpoint or restore. A null value deletes the
   * row. The arrays are the receiver's to keep. If it throws, discard this engine.
   */
  public void checkpoint(BiConsumer<byte[], byte @Nullable []> rows) {
    if (edges != checkpointedEdges) {
      codec.write(new CheckpointCodec.Counts(edges, vetoes), rows);
      checkpointedEdges = edges;
    }
  }

  /** Returns an estimate of the bytes that {@link #checkpoint} would hand out now. */
  public long checkpointBytes() {
    return edges == checkpointedEdges ? 0 : 40 + nodes.changedBytes() + colorTable.changedBytes();
  }

  /** Returns an estimate of the heap that this engine takes. */
  public long heapBytes() {
    return 320 + nodes.heapBytes() + colorTable.heapBytes();
  }

  public int nodeCount() {
    return nodes.size();
  }

  public long edges() {
    return edges;
  }

  /** Returns how many colors hold every node, counted from what the nodes really hold. */
  public long covers() {
    return colorTable.coverCount();
  }

  /** Returns δ, the most covers that any method could have made. */
  public long minDegree() {
    return nodes.minDegree();
  }

  /** Returns how many proposals the potential has overruled. */
  public long vetoes() {
    return vetoes;
  }

  /** Returns Φ, or 0 under {@code greedy} and {@code known-degree}, which have no phases. */
  public double potential() {
    return phases == null ? 0 : phases.potential();
  }

  /**
   * Returns the bound on Φ: growing under {@code guarded}, n under {@code det}, n in expectation
   * only under {@code random}, and 0 with no phases.
   */
  public double budget() {
    return phases == null ? 0 : (double) phases.budget();
  }

  /**
   * Returns the covers that the policy promises at the present δ, never below 0. For {@code det} it
   * is the figure that the paper states; {@code random} promises nothing for a given seed.
   */
  public double floor() {
    double n = nodeCount();
    double perPalette = phases == null ? 0 : (double) minDegree() / phases.window();
    return switch (settings.policy()) {
      case GUARDED -> Math.max(0, perPalette / (144 * StrictMath.log(64 * n)) - 0.25);
      case DET -> Math.max(0, perPalette / (96 * StrictMath.log(4 * Math.E * n)) - 0.25);
      case GREEDY -> minDegree() > 0 ? 1 : 0;
      case RANDOM -> 0;
      case KNOWN_DEGREE ->
          minDegree() < settings.knownDegree()
              ? 0
              : KnownDegreeChooser.colors(nodeCount(), settings.knownDegree()) / 2.0;
    };
  }

  public NodeState node(int index) {
    Node node = Objects.requireNonNullElseGet(nodes.peek(index), () -> new Node(new ColorSet()));
    return new NodeState(
        phases == null ? 0 : node.phase,
        node.w,
        node.wStar,
        node.credited,
        node.degree,
        node.colorsHeld,
        StrictMath.log(node.potential));
  }

  public long degree(int node) {
    Node state = nodes.peek(node);
    return state == null ? 0 : state.degree;
  }

  /** Returns whether an edge of this color held the node. */
  public boolean holds(int node, long color) {
    Node state = nodes.peek(node);
    return state != null && color >= 1 && state.held.contains(color);
  }

  public boolean isCover(long color) {
    return missingNodes(color) == 0;
  }

  /** Returns how many nodes the color lacks: all of them if it is unused. */
  public int missingNodes(long color) {
    return color < 1 ? nodeCount() : colorTable.missingNodes(color);
  }

  /** Returns how many colors are used and not yet covers. */
  public long unfinishedCount() {
    return colorTable.unfinishedCount();
  }

  /** Returns the colors that are used and not yet covers, ascending. Valid until the next edge. */
  public PrimitiveIterator.OfLong unfinishedColors() {
    return colorTable.unfinishedColors();
  }

  private ColorChooser ownChooser() {
    return switch (settings.policy()) {
      case GUARDED -> new Proposer(nodes, colorTable, settings.targetCovers());
      case DET -> new DetChooser(Objects.requireNonNull(phases));
      case GREEDY -> unused -> colorTable.coverCount() + 1;
      case RANDOM ->
          new RandomChooser(Objects.requireNonNull(phases), settings.seed(), this::edges);
      case KNOWN_DEGREE -> new KnownDegreeChooser(nodes.size(), settings.knownDegree());
    };
  }

  private void arrive(int[] indices, int count) {
    if (count < 1) {
      throw new IllegalArgumentException("an edge needs at least one node");
    }
    int previous = -1;
    for (int i = 0; i < count; i++) {
      if (indices[i] <= previous || indices[i] >= nodes.size()) {
        throw new IllegalArgumentException(
            "node indices must ascend from 0 to " + (nodes.size() - 1) + "; found " + indices[i]);
      }
      previous = indices[i];
    }
    edge.load(nodes, indices, count);
    if (phases != null) {
      phases.arrive(edge);
    }
  }

  private Assignment assign(long color, boolean vetoed) {
    int newNodes = 0;
    for (int i = 0; i < edge.size(); i++) {
      Node node = edge.node(i);
      boolean isNew = node.hold(color);
      newNodes += isNew ? 1 : 0;
      nodes.raiseDegree(node);
      if (phases != null) {
        phases.receive(node, color, isNew);
      }
    }
    nodes.resized(edge.growth());
    vetoes += vetoed ? 1 : 0;
    return new Assignment(++edges, color, newNodes, colorTable.add(color, newNodes), vetoed);
  }
}
