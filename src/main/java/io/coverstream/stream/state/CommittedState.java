package io.coverstream.stream.state;

import io.coverstream.core.engine.Engine;
import io.coverstream.stream.state.catalog.Catalog;
import io.coverstream.stream.state.catalog.CatalogEntry;
import io.coverstream.stream.state.waiting.WaitingQueue;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.StoreReader;
import io.coverstream.stream.store.Stores;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.streams.errors.InvalidStateStoreException;

/**
 * One partition's committed state, for any thread to read.
 *
 * <p>The stores are transactional: RocksDB gets a transaction's writes as one batch, after Kafka
 * has committed it. Reading RocksDB directly therefore shows committed state only, and shares no
 * object with the stream thread.
 *
 * <p>Once the task has closed, every read throws {@link InvalidStateStoreException}.
 */
public final class CommittedState {
  /**
   * A private copy of a hypergraph. Looking up its edges and members still reads the store.
   *
   * @param scratch decodes another engine in the same state, which the caller may change
   */
  public record Snapshot(
      HypergraphState hypergraph, Map<String, Long> deadLetters, Supplier<Engine> scratch) {}

  private final StoreReader state;
  private final StoreReader edges;
  private final StoreReader waiting;

  CommittedState(Function<String, StoreReader> stores) {
    state = stores.apply(Stores.HYPERGRAPHS);
    edges = stores.apply(Stores.EDGES);
    waiting = stores.apply(Stores.WAITING);
  }

  public Optional<CatalogEntry> find(String id) {
    return Optional.ofNullable(Catalog.find(state, id));
  }

  /** Returns up to {@code max} hypergraphs with ids past {@code after}, in UTF-8 byte order. */
  public List<CatalogEntry> list(String after, int max) {
    List<CatalogEntry> entries = new ArrayList<>();
    for (Map.Entry<byte[], byte[]> row :
        state.list(StoreKeys.catalog(""), StoreKeys.after(StoreKeys.catalog(after)), max)) {
      entries.add(CatalogEntry.decode(StoreKeys.idIn(row.getKey()), row.getValue()));
    }
    return entries;
  }

  /** Returns a hypergraph's totals from two reads at most, however large it is. */
  public Totals totals(CatalogEntry entry) {
    byte[] page = state.last(Journal.prefix(entry.slot()));
    if (page != null) {
      return Journal.totalsOf(page);
    }
    byte[] checkpoint =
        state.get(StoreKeys.state(entry.slot()).uint8(StoreKeys.CHECKPOINT).toArray());
    return checkpoint == null ? Totals.NONE : History.decode(checkpoint).latest();
  }

  /** Returns whether δ is a hypergraph's bound: it has no needs, no tolerance and no added node. */
  public boolean isBoundMinDegree(CatalogEntry entry) {
    byte[] added = StoreKeys.state(entry.slot()).uint8(StoreKeys.ADDED_NAMES).toArray();
    return entry.definition().needsDigest().isEmpty()
        && entry.definition().tolerance() == 0
        && state.keys(added, added, 1).isEmpty();
  }

  /**
   * Decodes a hypergraph, which takes as long and as much heap as it does for the job. Returns
   * nothing if it was closed since {@code entry} was read.
   */
  public Optional<Snapshot> snapshot(CatalogEntry entry) {
    HypergraphRows rows = new HypergraphRows(state, entry.slot());
    if (!entry.equals(Catalog.find(state, entry.id()))) {
      return Optional.empty();
    }
    return Optional.of(
        new Snapshot(
            new HypergraphState(entry, rows, edges),
            DeadLetterCounts.decode(rows.deadLetters),
            () -> new HypergraphState(entry, rows, edges).engine()));
  }

  /** Returns the size of the rows that {@link #snapshot} would decode, without holding them. */
  public long storedBytes(CatalogEntry entry) {
    byte[] prefix = StoreKeys.state(entry.slot()).toArray();
    long[] bytes = {0};
    state.scan(
        prefix,
        prefix,
        (key, value) -> {
          bytes[0] += key.length + value.length;
          return true;
        });
    return bytes[0];
  }

  /** Returns how many edges wait for the definition of {@code id}. */
  public long waitingEdges(String id) {
    return WaitingQueue.count(waiting, id);
  }

  /**
   * Returns up to {@code max} of the ids that are not open and have records waiting, with how many.
   */
  public Map<String, Long> waitingForDefinition(int max) {
    Map<String, Long> counts = WaitingQueue.counts(waiting, max);
    counts.keySet().removeIf(id -> Catalog.find(state, id) != null);
    return counts;
  }
}
