package io.coverstream.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.avro.Change;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.Text;
import io.coverstream.stream.state.InputRecord;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.InputHeaders;
import io.coverstream.wire.Reason;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A part of a change that makes sense: a {@link Change} record, or a tombstone that names one.
 *
 * @param parts how many records carry the change; 0 for a tombstone, which does not say
 */
public record CheckedChange(String id, int parts, Change record) {
  public static final String CLOSE = "close";
  public static final String WITHDRAW = "withdraw";
  public static final String AMEND = "amend";

  static CheckedChange of(Change record) {
    String kind = record.getKind().toString();
    boolean amends =
        !record.getRetire().isEmpty() || !record.getAdd().isEmpty() || !record.getNeeds().isEmpty();
    if (!List.of(CLOSE, WITHDRAW, AMEND).contains(kind)) {
      throw invalid(
          "the change has the kind " + Text.quote(kind) + "; use close, withdraw or amend");
    } else if (record.getParts() < 1) {
      throw invalid("a change has 1 part or more, not " + record.getParts());
    } else if (record.getEdgeId().isEmpty() == kind.equals(WITHDRAW)) {
      throw invalid("a withdrawal has an edgeId, and no other change does");
    } else if (amends != kind.equals(AMEND)) {
      throw invalid("an amendment has nodes to retire or add, and no other change does");
    }
    return new CheckedChange(checkedId(record.getId().toString()), record.getParts(), record);
  }

  /** Returns the close that a tombstone is a part of, or null for a bare tombstone. */
  static @Nullable CheckedChange ofTombstone(InputRecord record) {
    String id = InputHeaders.changeOf(record.headers());
    return id == null
        ? null
        : new CheckedChange(checkedId(id), 0, Change.newBuilder().setKind(CLOSE).build());
  }

  private static String checkedId(String id) {
    if (id.isEmpty()) {
      throw invalid("a change needs an id, so that sending it again does nothing");
    }
    InputChecks.requireAtMost(
        Limits.NAME_BYTES, id.getBytes(UTF_8).length, "bytes in the change's id");
    return id;
  }

  static BadRecordException invalid(String message) {
    return new BadRecordException(Reason.INVALID_CHANGE, message);
  }
}
