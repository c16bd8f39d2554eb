package io.coverstream.stream.state;

import io.coverstream.stream.state.catalog.Catalog;
import io.coverstream.stream.state.catalog.CatalogEntry;
import io.coverstream.stream.store.WritableStore;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The hypergraphs that one task has decoded, least recently used first. Each is whole in the stores
 * too, but for its journal's open page, so any can be dropped at any time.
 *
 * <p>When more hypergraphs take turns than fit, the least recently used is always the next one
 * needed. So a newcomer that had been idle for longer than every other is the first to go again.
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
  private @Nullable Loaded leastWanted;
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
      Loaded unwanted = leastWanted;
      if (unwanted != null && !budget.hasRoom(held, one.hypergraph.heapBytes())) {
        drop(unwanted, true);
      }
      long lastEdge = one.hypergraph.history().latest().time();
      leastWanted = !loaded.isEmpty() && lastEdge <= oldest().lastUse ? one : null;
      loaded.put(id, one);
    } else if (one.equals(leastWanted)) {
      leastWanted = null;
    }
    one.lastUse = now;
    long growth = one.hypergraph.heapBytes() - one.charged;
    // Small changes wait, so that the tasks seldom touch the shared counter.
    if (Math.abs(growth) > one.charged / 16) {
      charge(one, growth);
      // The indexes of ids take up to half of the cache.
      one.hypergraph.limitIndexHeap(budget.evenShare() / 2 / loaded.size());
      long stop = writes() + DROP_WRITES;
      while (loaded.size() > 1 && budget.mustShrink(held)) {
        drop(oldest(), writes() < stop);
      }
    }
    return one.hypergraph;
  }

  void forget(String id) {
    Loaded one = loaded.remove(id);
    if (one != null) {
      charge(one, -one.charged);
      one.hypergraph.save(state);
      leastWanted = one.equals(leastWanted) ? null : leastWanted;
    }
  }

  /** Drops idle hypergraphs, and those whose room another task needs. */
  void trim(long now) {
    long stop = writes() + DROP_WRITES;
    while (!loaded.isEmpty() && writes() < stop) {
      long idle = now - oldest().lastUse;
      boolean inUse = loaded.size() == 1 && idle < 2_000;
      if (idle < IDLE_MS && (inUse || !budget.mustShrink(held))) {
        return;
      }
      drop(oldest(), true);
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

  private Loaded oldest() {
    return loaded.values().iterator().next();
  }

  /** A checkpoint only makes the next load cheaper, so it can be left out. */
  private void drop(Loaded one, boolean mayCheckpoint) {
    if (mayCheckpoint && one.hypergraph.isCheckpointCheaper()) {
      one.hypergraph.checkpoint(state, edges);
    }
    forget(one.hypergraph.entry().id());
  }

  private void charge(Loaded one, long bytes) {
    one.charged += bytes;
    held += bytes;
    budget.add(bytes);
  }
}
