package io.coverstream.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.avro.Change;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.Text;
import io.coverstream.stream.state.InputRecord;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.InputHeaders;
import io.coverstream.wire.Reason;
import org.jspecify.annotations.Nullable;

/**
 * A part of a change that makes sense: a {@link Change} record, or a tombstone that names one.
 *
 * @param parts how many records carry the change; 0 for a tombstone, which does not say
 */
public record CheckedChange(String id, int parts) {
  /** The value of {@code kind} that closes a hypergraph. */
  public static final String CLOSE = "close";

  static CheckedChange of(Change record) {
    if (!CLOSE.contentEquals(record.getKind())) {
      throw invalid("the change has the kind " + Text.quote(record.getKind()) + "; use " + CLOSE);
    } else if (record.getParts() < 1) {
      throw invalid("a change has 1 part or more, not " + record.getParts());
    }
    return new CheckedChange(checkedId(record.getId().toString()), record.getParts());
  }

  /** Returns the change that a tombstone is a part of, or null for a bare tombstone. */
  static @Nullable CheckedChange ofTombstone(InputRecord record) {
    String id = InputHeaders.changeOf(record.headers());
    return id == null ? null : new CheckedChange(checkedId(id), 0);
  }

  private static String checkedId(String id) {
    if (id.isEmpty()) {
      throw invalid("a change needs an id, so that sending it again does nothing");
    }
    InputChecks.requireAtMost(
        Limits.NAME_BYTES, id.getBytes(UTF_8).length, "bytes in the change's id");
    return id;
  }

  private static BadRecordException invalid(String message) {
    return new BadRecordException(Reason.INVALID_CHANGE, message);
  }
}
