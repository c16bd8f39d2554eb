package io.coverstream.stream.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.avro.Change;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.Text;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import java.util.Locale;

/**
 * A part of a change that makes sense: a {@link Change} record, or a tombstone that names one.
 *
 * @param parts how many records carry the change; 0 for a tombstone, which does not say
 * @param replayed whether it is a dead letter that was sent back, which stands for all the parts
 */
public record CheckedChange(String id, Kind kind, int parts, boolean replayed, Change record)
    implements Input {
  public enum Kind {
    CLOSE,
    WITHDRAW,
    AMEND;

    /** Returns the kind's name in a {@link Change}. */
    public String code() {
      return name().toLowerCase(Locale.ROOT);
    }

    static Kind of(CharSequence code) {
      for (Kind kind : values()) {
        if (kind.code().contentEquals(code)) {
          return kind;
        }
      }
      throw invalid(
          "the change has the kind " + Text.quote(code) + "; use close, withdraw or amend");
    }
  }

  /** Returns whether it is one of several records that carry the change. */
  public boolean isPart() {
    return parts != 1 && !replayed;
  }

  static CheckedChange of(Change record, boolean replayed) {
    Kind kind = Kind.of(record.getKind());
    boolean amends =
        !record.getRetire().isEmpty() || !record.getAdd().isEmpty() || !record.getNeeds().isEmpty();
    if (record.getParts() < 1) {
      throw invalid("a change has 1 part or more, not " + record.getParts());
    } else if (record.getEdgeId().isEmpty() == (kind == Kind.WITHDRAW)) {
      throw invalid("a withdrawal has an edgeId, and no other change does");
    } else if (amends != (kind == Kind.AMEND)) {
      throw invalid("an amendment has nodes to retire or add, and no other change does");
    }
    return new CheckedChange(
        checkedId(record.getId().toString()), kind, record.getParts(), replayed, record);
  }

  /** Returns the close that a tombstone with this id in its header is a part of. */
  static CheckedChange ofTombstone(String id) {
    return new CheckedChange(
        checkedId(id),
        Kind.CLOSE,
        0,
        false,
        Change.newBuilder().setKind(Kind.CLOSE.code()).build());
  }

  private static String checkedId(String id) {
    if (id.isEmpty()) {
      throw invalid("a change needs an id, so that sending it again does nothing");
    }
    InputChecks.requireAtMost(
        Limits.NAME_BYTES, id.getBytes(UTF_8).length, "bytes in the change's id");
    return id;
  }

  public static BadRecordException invalid(String message) {
    return new BadRecordException(Reason.INVALID_CHANGE, message);
  }
}
