package io.coverstream.stream.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.names.Limits;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import io.coverstream.wire.headers.KeyFormat;
import java.util.Arrays;

/** The checks that every input record gets, whatever its type. */
public final class InputChecks {
  /** Headers are copied to every output, so they must leave room for the output itself. */
  static final int HEADER_BYTES = 1 << 16;

  private InputChecks() {}

  public static String hypergraphOf(InputRecord record) {
    byte[] key = record.key();
    if (key == null || key.length == 0) {
      throw new BadRecordException(Reason.MISSING_KEY, "the key must be a hypergraph's id");
    }
    requireAtMost(Limits.NAME_BYTES, key.length, "bytes in the key");
    String id = new String(key, UTF_8);
    // Decoding replaces bad bytes with U+FFFD, which then encodes to other bytes.
    if (id.indexOf(0xFFFD) >= 0 && !Arrays.equals(id.getBytes(UTF_8), key)) {
      throw new BadRecordException(
          Reason.INVALID_UTF8, "the key is not UTF-8 text" + KeyFormat.hint(key));
    }
    return id;
  }

  /**
   * Refuses a record that would wait for a definition under an Avro key. A hypergraph that is
   * defined under such a key does work, as it did in release 1.0.
   */
  public static void checkKeyOfUndefined(InputRecord record) {
    if (KeyFormat.isAvro(record.key(), record.headers())) {
      throw new BadRecordException(Reason.WRONG_TYPE, KeyFormat.AVRO);
    }
  }

  public static void checkHeaders(InputRecord record) {
    requireAtMost(HEADER_BYTES, record.headerBytes(), "bytes of headers");
  }

  static void requireAtMost(long limit, long found, String what) {
    if (found > limit) {
      throw new BadRecordException(
          Reason.TOO_LARGE, "there are " + found + " " + what + ", and the limit is " + limit);
    }
  }
}
