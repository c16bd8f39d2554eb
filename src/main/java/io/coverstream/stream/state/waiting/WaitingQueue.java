package io.coverstream.stream.state.waiting;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.StoreReader;
import io.coverstream.stream.store.WritableStore;
import io.coverstream.wire.headers.RecordPosition;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;

/**
 * The records of one partition that cannot be applied yet, all on disk. Each has a <em>ticket</em>,
 * which counts up in order of arrival. {@link StoreKeys} lists the rows.
 */
public final class WaitingQueue {
  private static final int VERSION = 1;

  /** A partition has room for this many hypergraphs at their bound. */
  private static final int PARTITION_FACTOR = 10;

  private static final long PARTITION_BYTES = 1L << 28;

  /** A record in the queue. */
  public record Entry(String id, long ticket, InputRecord record) {}

  /** A place in the order of arrival. */
  public record Arrival(String id, long ticket, long time) {}

  private final WritableStore store;
  private final long recordsPerHypergraph;
  private long nextTicket;
  private long oldestTicket;
  private long records;
  private long bytes;

  public WaitingQueue(WritableStore store, long recordsPerHypergraph) {
    this.store = store;
    this.recordsPerHypergraph = recordsPerHypergraph;
    byte[] row = store.get(StoreKeys.waitingTotals());
    if (row != null) {
      RowDecoder in = decoder(row);
      nextTicket = in.varLong();
      oldestTicket = in.varLong();
      records = in.varLong();
      bytes = in.varLong();
    }
  }

  /** Returns how many records wait in this partition. */
  public long size() {
    return records;
  }

  /** Returns how many records have ever left the queue. */
  public long removed() {
    return nextTicket - records;
  }

  public long count(String id) {
    return records == 0 ? 0 : count(store, id);
  }

  /** Returns whether an edge of this hypergraph may join the queue with no end in sight. */
  public boolean hasRoomForEdge(String id) {
    return records < PARTITION_FACTOR * recordsPerHypergraph
        && bytes < PARTITION_BYTES
        && count(id) < recordsPerHypergraph;
  }

  /** Returns whether any record may join. The edges' bounds leave room for those that free them. */
  public boolean hasRoom() {
    return bytes < 2 * PARTITION_BYTES;
  }

  public void add(String id, InputRecord record, long now) {
    long count = count(id);
    long ticket = nextTicket++;
    byte[] row = encode(record);
    store.put(recordKey(id, ticket), row);
    store.put(orderKey(ticket), RowEncoder.versioned(VERSION, 32).varLong(now).text(id).toArray());
    records++;
    bytes += row.length;
    saveCounts(id, count + 1);
  }

  /** Returns a hypergraph's next records from a ticket on, up to about {@code maxBytes}. */
  public List<Entry> next(String id, long fromTicket, long maxBytes) {
    List<Entry> entries = new ArrayList<>();
    if (count(id) > 0) {
      byte[] prefix = StoreKeys.waitingRecords(id).toArray();
      long[] left = {maxBytes};
      store.scan(
          prefix,
          recordKey(id, fromTicket),
          (key, row) -> {
            InputRecord record = decode(id, row);
            entries.add(new Entry(id, new RowDecoder(key, prefix.length).int64(), record));
            left[0] -= record.weight();
            return left[0] > 0;
          });
    }
    return entries;
  }

  /** Returns up to {@code max} of the records that came before {@code cutoff}, oldest first. */
  public List<Arrival> olderThan(long cutoff, int max) {
    List<Arrival> arrivals = new ArrayList<>();
    if (records > 0) {
      byte[] prefix = StoreKeys.waitingOrder().toArray();
      long[] first = {-1};
      store.scan(
          prefix,
          orderKey(oldestTicket),
          (key, row) -> {
            long ticket = new RowDecoder(key, prefix.length).int64();
            first[0] = first[0] < 0 ? ticket : first[0];
            RowDecoder in = decoder(row);
            long time = in.varLong();
            return time < cutoff
                && arrivals.add(new Arrival(in.text(), ticket, time))
                && arrivals.size() < max;
          });
      // The next scan need not pass over the deleted rows before this one.
      oldestTicket = Math.max(oldestTicket, first[0]);
    }
    return arrivals;
  }

  public Entry get(Arrival arrival) {
    byte[] row = Objects.requireNonNull(store.get(recordKey(arrival.id(), arrival.ticket())));
    return new Entry(arrival.id(), arrival.ticket(), decode(arrival.id(), row));
  }

  public void remove(Entry entry) {
    long count = count(entry.id());
    store.delete(recordKey(entry.id(), entry.ticket()));
    store.delete(orderKey(entry.ticket()));
    records--;
    bytes -= encode(entry.record()).length;
    saveCounts(entry.id(), count - 1);
  }

  public static long count(StoreReader rows, String id) {
    byte[] row = rows.get(StoreKeys.waitingCount(id));
    return row == null ? 0 : decoder(row).varLong();
  }

  public static Map<String, Long> counts(StoreReader rows, int max) {
    byte[] prefix = {StoreKeys.waitingCount("")[0]};
    Map<String, Long> counts = new TreeMap<>();
    rows.list(prefix, prefix, max)
        .forEach(
            row ->
                counts.put(
                    new RowDecoder(row.getKey(), 1).text(), decoder(row.getValue()).varLong()));
    return counts;
  }

  private void saveCounts(String id, long count) {
    store.put(
        StoreKeys.waitingCount(id),
        count == 0 ? null : RowEncoder.versioned(VERSION, 12).varLong(count).toArray());
    if (records == 0) {
      oldestTicket = nextTicket;
    }
    RowEncoder out = RowEncoder.versioned(VERSION, 48).varLong(nextTicket).varLong(oldestTicket);
    store.put(StoreKeys.waitingTotals(), out.varLong(records).varLong(bytes).toArray());
  }

  private static byte[] recordKey(String id, long ticket) {
    return StoreKeys.waitingRecords(id).int64(ticket).toArray();
  }

  private static byte[] orderKey(long ticket) {
    return StoreKeys.waitingOrder().int64(ticket).toArray();
  }

  private static RowDecoder decoder(byte[] row) {
    return RowDecoder.versioned(VERSION, row, "waiting edges");
  }

  private static byte[] encode(InputRecord edge) {
    RecordPosition origin = edge.origin();
    RowEncoder out = RowEncoder.versioned(VERSION, 64 + (int) edge.bytes());
    out.text(origin.topic()).varLong(origin.partition()).varLong(origin.offset());
    out.varLong(edge.timestamp()).nullableBytes(edge.value());
    for (Header header : edge.headers()) {
      out.text(header.key()).nullableBytes(header.value());
    }
    return out.toArray();
  }

  private static InputRecord decode(String id, byte[] row) {
    RowDecoder in = decoder(row);
    RecordPosition origin = new RecordPosition(in.text(), in.varInt(), in.varLong());
    long timestamp = in.varLong();
    byte[] value = in.nullableBytes();
    Headers headers = new RecordHeaders();
    while (in.hasMore()) {
      headers.add(in.text(), in.nullableBytes());
    }
    return new InputRecord(id.getBytes(UTF_8), value, headers, timestamp, origin);
  }
}
