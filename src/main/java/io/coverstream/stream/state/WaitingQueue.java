package io.coverstream.stream.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.stream.store.RowDecoder;
import io.coverstream.stream.store.RowEncoder;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.StoreReader;
import io.coverstream.stream.store.WritableStore;
import io.coverstream.wire.RecordPosition;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;

/**
 * The edges of one partition that came before their definition, in order, all on disk.
 *
 * <pre>
 * 'W'              the next ticket, the oldest ticket, and the edges and bytes that wait
 * 'N' id           how many edges of a hypergraph wait
 * 'E' id ticket    an edge: its origin, timestamp, value and headers
 * 'Q' ticket       when that edge came, and its hypergraph
 * </pre>
 */
public final class WaitingQueue {
  private static final int VERSION = 1;
  private static final byte[] TOTALS = {'W'};
  private static final byte[] QUEUE = {'Q'};

  /** A partition has room for this many hypergraphs at their bound. */
  private static final int PARTITION_FACTOR = 10;

  private static final long PARTITION_BYTES = 1L << 28;
  private static final int BATCH = 2_000;

  private final WritableStore table;
  private final long edgesPerHypergraph;
  private long nextTicket;
  private long oldestTicket;
  private long edges;
  private long bytes;

  WaitingQueue(WritableStore table, long edgesPerHypergraph) {
    this.table = table;
    this.edgesPerHypergraph = edgesPerHypergraph;
    byte[] row = table.get(TOTALS);
    if (row != null) {
      RowDecoder in = decoder(row);
      nextTicket = in.varying();
      oldestTicket = in.varying();
      edges = in.varying();
      bytes = in.varying();
    }
  }

  /** Returns how many edges wait in this partition. */
  public long size() {
    return edges;
  }

  /** Lets an edge wait, or returns false if there is no room. */
  public boolean offer(String id, InputRecord edge, long now) {
    if (edges >= PARTITION_FACTOR * edgesPerHypergraph || bytes >= PARTITION_BYTES) {
      return false;
    }
    long count = count(table, id);
    if (count >= edgesPerHypergraph) {
      return false;
    }
    long ticket = nextTicket++;
    byte[] row = encode(edge);
    table.put(edgesOf(id).fixed(ticket).toArray(), row);
    table.put(queueKey(ticket), RowEncoder.versioned(VERSION, 32).varying(now).text(id).toArray());
    edges++;
    bytes += row.length;
    saveCounts(id, count + 1);
    return true;
  }

  /** Hands over every edge that waits for {@code id}, in order. */
  public void release(String id, Consumer<InputRecord> taker) {
    if (edges == 0 || count(table, id) == 0) {
      return;
    }
    byte[] prefix = edgesOf(id).toArray();
    // No scan stays open over the writes: one would miss rows that the cache evicts meanwhile.
    List<byte[]> keys = table.keys(prefix, prefix, BATCH);
    while (!keys.isEmpty()) {
      for (byte[] key : keys) {
        taker.accept(remove(id, new RowDecoder(key, prefix.length).fixed()));
      }
      keys = table.keys(prefix, StoreKeys.after(keys.get(keys.size() - 1)), BATCH);
    }
    saveCounts(id, 0);
  }

  /** Hands over up to {@code most} edges that came before {@code cutoff}, oldest first. */
  public void expire(long cutoff, int most, Consumer<InputRecord> taker) {
    for (int left = most; left > 0 && edges > 0; left -= BATCH) {
      List<Map.Entry<byte[], byte[]>> oldest = table.list(QUEUE, queueKey(oldestTicket), BATCH);
      for (Map.Entry<byte[], byte[]> place : oldest) {
        oldestTicket = new RowDecoder(place.getKey(), QUEUE.length).fixed();
        RowDecoder in = decoder(place.getValue());
        if (in.varying() >= cutoff) {
          return;
        }
        String id = in.text();
        taker.accept(remove(id, oldestTicket));
        saveCounts(id, count(table, id) - 1);
      }
    }
  }

  static long count(StoreReader rows, String id) {
    byte[] row = rows.get(countKey(id));
    return row == null ? 0 : decoder(row).varying();
  }

  private InputRecord remove(String id, long ticket) {
    byte[] key = edgesOf(id).fixed(ticket).toArray();
    byte[] row = Objects.requireNonNull(table.get(key));
    table.delete(key);
    table.delete(queueKey(ticket));
    edges--;
    bytes -= row.length;
    return decode(id, row);
  }

  private void saveCounts(String id, long count) {
    table.put(
        countKey(id),
        count == 0 ? null : RowEncoder.versioned(VERSION, 12).varying(count).toArray());
    if (edges == 0) {
      oldestTicket = nextTicket;
    }
    RowEncoder out = RowEncoder.versioned(VERSION, 48).varying(nextTicket).varying(oldestTicket);
    table.put(TOTALS, out.varying(edges).varying(bytes).toArray());
  }

  private static byte[] countKey(String id) {
    return new RowEncoder(32).octet('N').text(id).toArray();
  }

  private static RowEncoder edgesOf(String id) {
    return new RowEncoder(48).octet('E').text(id);
  }

  private static byte[] queueKey(long ticket) {
    return new RowEncoder(9).raw(QUEUE).fixed(ticket).toArray();
  }

  private static RowDecoder decoder(byte[] row) {
    return RowDecoder.versioned(VERSION, row, "waiting edges");
  }

  private static byte[] encode(InputRecord edge) {
    RecordPosition origin = edge.origin();
    RowEncoder out = RowEncoder.versioned(VERSION, 64 + (int) edge.bytes());
    out.text(origin.topic()).varying(origin.partition()).varying(origin.offset());
    out.varying(edge.timestamp()).sized(edge.value());
    for (Header header : edge.headers()) {
      out.text(header.key()).sized(header.value());
    }
    return out.toArray();
  }

  private static InputRecord decode(String id, byte[] row) {
    RowDecoder in = decoder(row);
    RecordPosition origin = new RecordPosition(in.text(), in.varyingInt(), in.varying());
    long timestamp = in.varying();
    byte[] value = in.sized();
    Headers headers = new RecordHeaders();
    while (in.hasMore()) {
      headers.add(in.text(), in.sized());
    }
    return new InputRecord(id.getBytes(UTF_8), value, headers, timestamp, origin);
  }
}
