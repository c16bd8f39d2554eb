package io.coverstream.stream.state.waiting;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.wire.headers.RecordPosition;
import java.util.Objects;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * A record in the queue.
 *
 * @param ticket counts up in order of arrival
 * @param arrival when the job read it
 * @param change the id of the change that it is one of several parts of, or else null
 */
public record WaitingRecord(
    Source source, long ticket, long arrival, @Nullable String change, InputRecord record) {
  private static final String HELD = RecordPosition.HEADER_PREFIX + "held";

  /** Marks a bare tombstone that must wait for the edges that were sent before it. */
  public static void hold(InputRecord tombstone) {
    tombstone.headers().add(HELD, null);
  }

  public boolean isHeld() {
    return record.value() == null && record.headers().lastHeader(HELD) != null;
  }

  byte[] encode() {
    RecordPosition origin = record.origin();
    RowEncoder out = new RowEncoder(96 + (int) record.bytes()).varLong(ticket).varLong(arrival);
    out.text(Objects.requireNonNullElse(change, ""));
    out.text(origin.topic()).varLong(origin.partition()).varLong(origin.offset());
    out.varLong(record.timestamp()).nullableBytes(record.value());
    for (Header header : record.headers()) {
      out.text(header.key()).nullableBytes(header.value());
    }
    return out.toArray();
  }

  static WaitingRecord decode(String id, Source source, RowDecoder in) {
    long ticket = in.varLong();
    long arrival = in.varLong();
    String change = in.text();
    return new WaitingRecord(
        source, ticket, arrival, change.isEmpty() ? null : change, readInput(id, in));
  }

  /** Reads what follows the change's id, which is all that version 1 of the queue stored. */
  static InputRecord readInput(String id, RowDecoder in) {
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
