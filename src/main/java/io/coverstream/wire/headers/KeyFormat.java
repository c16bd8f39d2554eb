package io.coverstream.wire.headers;

import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.decode.BoundedDecoder;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Recognizes the keys that serializers make of an id, when the job needs its plain text. */
public final class KeyFormat {
  private static final String ADVICE = "; write the hypergraph's id as plain UTF-8 text";

  /** The cause, for a key of which {@link #isAvro} holds. */
  public static final String AVRO = "the key is an Avro string" + ADVICE;

  private KeyFormat() {}

  /** Tells whether the key is a schema id and one Avro string, the id perhaps in a header. */
  public static boolean isAvro(byte @Nullable [] key, Headers headers) {
    return key != null
        && (isFramedString(key)
            || (headers.lastHeader(InputHeaders.KEY_SCHEMA) != null && isString(key, 0)));
  }

  /** Returns a sentence to add to a message about a key that matches no definition, or "". */
  public static String hint(byte @Nullable [] key) {
    if (key == null || key.length == 0) {
      return "";
    } else if (isFramedString(key)) {
      return ". It seems that " + AVRO;
    }
    byte first = key[0];
    byte last = key[key.length - 1];
    if (first >= 0 && first < '\t') {
      return ". The key looks like Avro or a binary number" + ADVICE;
    } else if (key.length > 1 && first == last && (first == '"' || first == '\'')) {
      return ". The key is in quotes, as a JSON serializer would write it" + ADVICE;
    } else if (first == '{' && last == '}') {
      return ". The key looks like a JSON object" + ADVICE;
    } else if (Character.isWhitespace(first) || Character.isWhitespace(last)) {
      return ". The key begins or ends with white space, which counts as part of the id";
    }
    return "";
  }

  private static boolean isFramedString(byte[] key) {
    int start = SchemaIdFrame.prefixLength(key);
    return start > 0 && isString(key, start);
  }

  /** A record of one string has the same bytes. A nullable one has its union's branch first. */
  private static boolean isString(byte[] key, int start) {
    return isBareString(key, start)
        || (start < key.length && (key[start] & ~2) == 0 && isBareString(key, start + 1));
  }

  private static boolean isBareString(byte[] key, int start) {
    try {
      BoundedDecoder in = new BoundedDecoder(key, start, 0);
      return in.readString().getByteLength() > 0 && in.remaining() == 0;
    } catch (BadRecordException e) {
      return false;
    }
  }
}
