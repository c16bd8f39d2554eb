package io.coverstream.stream.state;

import io.coverstream.stream.store.WritableStore;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The hypergraphs that one task has decoded, least recently used first. Each is always whole in the
 * stores too, so any can be dropped at any time.
 */
final class HypergraphCache {
  private static final long IDLE_MS = 300_000;

  /** Bounds the checkpoints that dropping hypergraphs adds to one call. */
  private static final int DROP_WRITES = 20_000;

  private static final class Loaded {
    final HypergraphState hypergraph;
    long charged;
    long lastUse;

    Loaded(HypergraphState hypergraph) {
      this.hypergraph = hypergraph;
    }
  }

  private final WritableStore state;
  private final WritableStore edges;
  private final HeapBudget budget;
  private final Map<String, Loaded> loaded = new LinkedHashMap<>(16, 0.75f, true);
  private long held;

  HypergraphCache(WritableStore state, WritableStore edges, HeapBudget budget) {
    this.state = state;
    this.edges = edges;
    this.budget = budget;
    budget.join();
  }

  /** Returns an open hypergraph, decoding it if need be, and makes room for it. */
  @Nullable HypergraphState get(String id, long now) {
    Loaded one = loaded.get(id);
    if (one == null) {
      CatalogEntry entry = Catalog.find(state, id);
      if (entry == null) {
        return null;
      }
      one = new Loaded(new HypergraphState(entry, new HypergraphRows(state, entry.slot()), edges));
      loaded.put(id, one);
    }
    one.lastUse = now;
    long growth = one.hypergraph.heapBytes() - one.charged;
    // Small changes wait, so that the tasks seldom touch the shared counter.
    if (Math.abs(growth) > one.charged / 16) {
      charge(one, growth);
      long stop = writes() + DROP_WRITES;
      while (loaded.size() > 1 && budget.mustShrink(held)) {
        dropOldest(writes() < stop);
      }
    }
    return one.hypergraph;
  }

  void forget(String id) {
    Loaded one = loaded.remove(id);
    if (one != null) {
      charge(one, -one.charged);
    }
  }

  /** Drops idle hypergraphs, and those whose room another task needs. */
  void trim(long now) {
    long stop = writes() + DROP_WRITES;
    while (!loaded.isEmpty() && writes() < stop) {
      long idle = now - loaded.values().iterator().next().lastUse;
      boolean inUse = loaded.size() == 1 && idle < 2_000;
      if (idle < IDLE_MS && (inUse || !budget.mustShrink(held))) {
        return;
      }
      dropOldest(true);
    }
  }

  /** Drops everything without writing, as the task's transaction may have aborted. */
  void close() {
    loaded.clear();
    budget.leave(held);
    held = 0;
  }

  private long writes() {
    return state.writes() + edges.writes();
  }

  /** A checkpoint only makes the next load cheaper, so it can be left out. */
  private void dropOldest(boolean mayCheckpoint) {
    Iterator<Loaded> all = loaded.values().iterator();
    Loaded oldest = all.next();
    all.remove();
    charge(oldest, -oldest.charged);
    if (mayCheckpoint && oldest.hypergraph.isCheckpointCheaper()) {
      oldest.hypergraph.checkpoint(state, edges);
    }
  }

  private void charge(Loaded one, long bytes) {
    one.charged += bytes;
    held += bytes;
    budget.add(bytes);
  }
}
