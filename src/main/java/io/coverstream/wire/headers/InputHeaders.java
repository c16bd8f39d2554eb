package io.coverstream.wire.headers;

import java.util.function.Predicate;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** The headers that the job reads, and the rules for which of a record's headers pass on. */
public final class InputHeaders {
  /** On a tombstone: the id of the {@code Change} that it is a part of. */
  public static final String CHANGE = RecordPosition.HEADER_PREFIX + "change";

  /** On a dead letter that was sent back: the offset of its original. */
  public static final String REPLAY_OF = RecordPosition.HEADER_PREFIX + "replay.of";

  /** Where Confluent's clients may put a schema id. */
  public static final String VALUE_SCHEMA = "__value_schema_id";

  static final String KEY_SCHEMA = "__key_schema_id";

  private InputHeaders() {}

  /** Returns the id of the change that a tombstone is a part of, or null for a bare tombstone. */
  public static @Nullable String changeOf(Headers headers) {
    return RecordPosition.text(headers, CHANGE);
  }

  public static boolean isReplayed(Headers headers) {
    return headers.lastHeader(REPLAY_OF) != null;
  }

  /** Returns the headers for a copy of the record, which has the same key and value. */
  public static Headers forCopy(Headers input) {
    return filter(input, key -> !isOurs(key) || key.equals(CHANGE));
  }

  /** Returns the headers for an output, which the input's schema ids would misdescribe. */
  public static Headers forOutput(Headers input) {
    return filter(
        input, key -> !isOurs(key) && !key.equals(VALUE_SCHEMA) && !key.equals(KEY_SCHEMA));
  }

  private static boolean isOurs(String key) {
    return key.startsWith(RecordPosition.HEADER_PREFIX);
  }

  private static Headers filter(Headers input, Predicate<String> keep) {
    Headers headers = new RecordHeaders();
    for (Header header : input.toArray()) {
      if (keep.test(header.key())) {
        headers.add(header);
      }
    }
    return headers;
  }
}
