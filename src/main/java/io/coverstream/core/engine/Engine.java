package io.coverstream.core.engine;

import io.coverstream.core.Assignment;
import io.coverstream.core.Policy;
import io.coverstream.core.names.Limits;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.SortedMap;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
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
  private final Requirements requirements;
  private final NodeTable nodes;
  private final ColorTable colorTable;
  private final @Nullable Phases phases;
  private final Covers covers;
  private final @Nullable Refills refills;
  private final ColorChooser chooser;
  private final CheckpointCodec codec;
  private final CurrentEdge edge = new CurrentEdge();
  private long edges;
  private long vetoes;
  private boolean changed;

  /**
   * Starts with no edges, and the paper's requirements.
   *
   * @throws IllegalArgumentException if the count is not from 1 to {@link Limits#NODES}
   */
  public Engine(int nodeCount, PolicySettings settings) {
    this(Requirements.plain(nodeCount), settings);
  }

  /**
   * Starts with no edges.
   *
   * @throws IllegalArgumentException if the policy cannot honor the requirements
   */
  public Engine(Requirements requirements, PolicySettings settings) {
    this(requirements, settings, null);
  }

  /** Puts another chooser in the place of the policy's own; {@code guarded} keeps its veto. */
  Engine(Requirements requirements, PolicySettings settings, @Nullable ColorChooser substitute) {
    requirements.requireHonoredBy(settings.policy());
    this.requirements = requirements;
    this.settings = settings;
    this.nodes = new NodeTable(requirements);
    this.colorTable = new ColorTable(requirements.places(), requirements.tolerance());
    this.phases =
        switch (settings.policy()) {
          case GUARDED -> new Phases(nodes, requirements.places(), true);
          case DET, RANDOM -> new Phases(nodes, requirements.places(), false);
          case GREEDY, KNOWN_DEGREE -> null;
        };
    this.covers = new Covers(requirements, nodes, colorTable, phases);
    this.refills = covers.vacancies == null ? null : new Refills(covers, covers.vacancies);
    this.codec =
        new CheckpointCodec(settings.policy(), requirements, nodes, colorTable, phases, covers);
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
      Requirements requirements,
      PolicySettings settings,
      Iterator<Map.Entry<byte[], byte[]>> rows) {
    Engine engine = new Engine(requirements, settings);
    CheckpointCodec.Counts counts = engine.codec.read(rows);
    engine.edges = counts.edges();
    engine.vetoes = counts.vetoes();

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
    return color(nodes, count, 0);
  }

  /**
   * Colors an edge that was withdrawn from the color {@code former}, or that is new if that is 0.
   * It is wanted there first, if it would add to it.
   */
  public Assignment color(int[] nodes, int count, long former) {
    load(nodes, count);
    long color = refills == null ? 0 : refills.wanted(edge, former);
    if (!arrive(color)) {
      return mend(color);
    } else if (edge.size() == 0) {
      // Its nodes are all retired, so it is spare wherever it goes.
      return assign(colorTable.covers().firstMissing(), false);
    }
    if (color == 0) {
      color = refills == null ? chooser.choose(edge) : refills.correct(edge, chooser.choose(edge));
    }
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
    load(nodes, count);
    return arrive(color) ? assign(color, vetoed) : mend(color);
  }

  /**
   * Works out which places withdrawing an edge would leave open, and changes nothing. It looks at
   * the edge's nodes alone, unless that opens a place of a cover under a tolerance.
   *
   * @param holders gives how many of the color's other edges hold a node, the spare ones too
   * @return what to give {@link #withdraw}, and to journal for it
   */
  public SortedMap<Integer, Integer> vacanciesWithout(
      long color, int[] edge, IntUnaryOperator holders) {
    return covers.vacanciesWithout(color, edge, holders);
  }

  /** Takes an edge out of its color, and returns whether that broke a cover. */
  public boolean withdraw(long color, int[] nodes, SortedMap<Integer, Integer> vacancies) {
    int before = missingNodes(color);
    covers.withdraw(color, nodes, vacancies);
    Objects.requireNonNull(refills).changed(color, before);
    changed = true;
    return before == 0 && !isCover(color);
  }

  /**
   * Makes an {@link ChangeEffects#isExempt exempt} color with no members lack every place. A cover
   * breaks.
   */
  public void reopen(long color) {
    covers.reopen(color);
    changed = true;
  }

  /**
   * Changes the nodes. Before the next edge, call {@link #completeNext} while {@link
   * ChangeEffects#hasDue}.
   */
  public void amend(Amendment amendment) {
    covers.amend(amendment, edges);
    changedAll();
  }

  /**
   * Takes the lowest color that is due, and returns it; or 0 if withdrawals keep it from being a
   * cover.
   */
  public long completeNext() {
    long color = Objects.requireNonNull(covers.amendments).due.remove();
    changedAll();
    boolean isReopened = colorTable.covers().contains(color) && missingNodes(color) == places();
    return !isReopened && covers.review(color, colorTable.missingNodes(color)) == 0 ? color : 0;
  }

  /**
   * Hands out the rows that changed since the last checkpoint or restore. A null value deletes the
   * row. The arrays are the receiver's to keep. If it throws, discard this engine.
   */
  public void checkpoint(BiConsumer<byte[], byte @Nullable []> rows) {
    if (changed) {
      codec.write(new CheckpointCodec.Counts(edges, vetoes), rows);
      changed = false;
    }
  }

  /** Returns an estimate of the bytes that {@link #checkpoint} would hand out now. */
  public long checkpointBytes() {
    return changed
        ? 40 + nodes.changedBytes() + colorTable.changedBytes() + covers.changedBytes()
        : 0;
  }

  /** Returns an estimate of the heap that this engine takes. */
  public long heapBytes() {
    return 320
        + nodes.heapBytes()
        + colorTable.heapBytes()
        + covers.heapBytes()
        + (refills == null ? 0 : refills.heapBytes());
  }

  public PolicySettings settings() {
    return settings;
  }

  /** Returns the requirements of the definition, which amendments do not change. */
  public Requirements requirements() {
    return requirements;
  }

  /** Returns how many indices are in use, those of retired nodes included. */
  public int nodeCount() {
    return nodes.size();
  }

  /** Returns a node's need, which is 0 once it is retired. */
  public int need(int node) {
    return nodes.need(node);
  }

  /** Returns N, the sum of the needs. */
  public int places() {
    return colorTable.places();
  }

  public long edges() {
    return edges;
  }

  /** Returns how many colors are covers, counted from what the nodes really hold. */
  public long covers() {
    return covers.count();
  }

  /** Returns δ, the least degree of a node that is not retired. */
  public long minDegree() {
    return nodes.minDegree();
  }

  /** Returns a view of the bound and the floor, which follows later edges. */
  public Outlook outlook() {
    return new Outlook(settings, requirements, nodes, phases, covers);
  }

  /** Returns a view of what withdrawals and amendments have left, which follows later ones. */
  public ChangeEffects changes() {
    return new ChangeEffects(covers, colorTable);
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

  public NodeState node(int index) {
    Node node = Objects.requireNonNullElseGet(nodes.peek(index), () -> Node.of(new ColorSet(), 1));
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

  /** Returns whether a color has all that it needs of the node, as every cover is taken to. */
  public boolean holds(int node, long color) {
    return missingPlaces(node, color) == 0;
  }

  /** Returns how many of a node's places a color lacks. */
  public int missingPlaces(int node, long color) {
    return color < 1 ? need(node) : covers.missingPlaces(node, color);
  }

  /**
   * Returns a node for each place that a color lacks, ascending. It takes a pass over the nodes.
   */
  public int[] missing(long color) {
    return covers.missing(color);
  }

  /**
   * Returns what {@link #missing} gave for the newest cover as it completed. Not kept by a
   * checkpoint.
   */
  public int[] tolerated() {
    return covers.tolerated();
  }

  public boolean isCover(long color) {
    return missingNodes(color) == 0;
  }

  /** Returns the next color that may have an edge, or 0 if none does. */
  public long colorAfter(long color) {
    return colorTable.colorAfter(color);
  }

  /** Returns the lowest cover past a color, or 0 if there is none. */
  public long coverAfter(long color) {
    long next = color;
    do {
      next = next >= colorTable.highestUsed() ? 0 : colorTable.covers().firstFrom(next + 1);
    } while (next != 0 && !isCover(next));
    return next;
  }

  /** Returns how many places the color lacks: all of them if it is unused, and none for a cover. */
  public int missingNodes(long color) {
    return color < 1 ? places() : covers.missingPlaces(color);
  }

  /** Returns how many colors are used and not yet covers. */
  public long unfinishedCount() {
    return covers.unfinishedCount();
  }

  /** Returns the colors that are used and not yet covers, ascending. Valid until the next edge. */
  public PrimitiveIterator.OfLong unfinishedColors() {
    return covers.unfinished().iterator();
  }

  private ColorChooser ownChooser() {
    return switch (settings.policy()) {
      case GUARDED ->
          new Proposer(nodes, Objects.requireNonNull(phases), colorTable, settings.targetCovers());
      case DET -> new DetChooser(Objects.requireNonNull(phases));
      case GREEDY -> unused -> colorTable.covers().firstMissing();
      case RANDOM ->
          new RandomChooser(Objects.requireNonNull(phases), settings.seed(), this::edges);
      case KNOWN_DEGREE -> new KnownDegreeChooser(nodes.size(), settings.knownDegree());
    };
  }

  private void load(int[] indices, int count) {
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
    changed = true;
  }

  /** Does step 1 and returns true, unless the edge mends this color. */
  private boolean arrive(long color) {
    if (refills != null && refills.mends(edge, color)) {
      return false;
    } else if (phases != null) {
      phases.arrive(edge);
    }
    return true;
  }

  private void changedAll() {
    changed = true;
    if (refills != null) {
      refills.changedAll();
    }
  }

  /** A mending edge stays out of the potential, so that no veto can send it elsewhere. */
  private Assignment mend(long color) {
    Vacancies vacancies = Objects.requireNonNull(covers.vacancies);
    vacancies.mendingEdges++;
    int filled = 0;
    for (int i = 0; i < edge.size(); i++) {
      filled += vacancies.fill(color, edge.index(i)) ? 1 : 0;
      nodes.raiseDegree(edge.node(i));
    }
    int missing = vacancies.total(color);
    int left = missing > requirements.tolerance() ? missing : covers.review(color, 0);
    Objects.requireNonNull(refills).changed(color, missing + filled);
    return new Assignment(++edges, color, filled, left, false);
  }

  private Assignment assign(long color, boolean vetoed) {
    int newNodes = 0;
    int refilled = 0;
    Vacancies vacancies = covers.vacancies;
    int before = refills == null ? 0 : covers.missingPlaces(color);
    for (int i = 0; i < edge.size(); i++) {
      Node node = edge.node(i);
      boolean isNew = node.fill(color);
      newNodes += isNew ? 1 : 0;
      refilled += !isNew && vacancies != null && vacancies.fill(color, edge.index(i)) ? 1 : 0;
      nodes.raiseDegree(node);
      if (phases != null) {
        phases.receive(node, color, isNew);
      }
    }
    nodes.resized(edge.growth());
    vetoes += vetoed ? 1 : 0;
    int missing =
        newNodes == 0
            ? covers.missingPlaces(color)
            : covers.review(color, colorTable.add(color, newNodes));
    if (refills != null) {
      refills.changed(color, before);
    }
    return new Assignment(++edges, color, newNodes + refilled, missing, vetoed);
  }
}
