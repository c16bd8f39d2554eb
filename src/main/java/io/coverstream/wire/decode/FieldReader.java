package io.coverstream.wire.decode;

import io.coverstream.core.names.Limits;
import io.coverstream.core.names.Text;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.util.Utf8;
import org.jspecify.annotations.Nullable;

/**
 * Reads a value of the writer's type as a value of one of our fields. It takes all that Avro's
 * resolution takes, and what SQL tools make of our types: a null anywhere, a long for an int, an
 * enum for a string, a list of entries for a map, and a number for an id. No value is rounded.
 *
 * <p>A type that cannot be read is refused only when a value of it comes, since a union may have a
 * branch that its writer never uses.
 */
@FunctionalInterface
interface FieldReader {
  /** The fields that may be written as numbers. */
  Set<String> IDS = Set.of("id", "edgeId");

  /** Returns null if that is what was written. */
  @Nullable Object read(BoundedDecoder in);

  /** Refuses every value. */
  record Unreadable(String message) implements FieldReader {
    @Override
    public Object read(BoundedDecoder in) {
      throw wrongType(message);
    }
  }

  static FieldReader of(Schema written, Schema.Field ours) {
    // Our only unions are of null and one other type.
    Schema wanted = ours.schema().isUnion() ? ours.schema().getTypes().get(1) : ours.schema();
    return of(written, wanted, IDS.contains(ours.name()));
  }

  /** Tells whether some value other than null, of the writer's type, could fill our field. */
  static boolean canFill(Schema written, Schema.Field ours) {
    return written.isUnion()
        ? written.getTypes().stream().anyMatch(branch -> canFill(branch, ours))
        : written.getType() != Schema.Type.NULL && !(of(written, ours) instanceof Unreadable);
  }

  private static FieldReader of(Schema written, Schema wanted, boolean isId) {
    if (written.getType() == Schema.Type.NULL) {
      return in -> null;
    } else if (written.isUnion()) {
      FieldReader[] branches =
          written.getTypes().stream().map(b -> of(b, wanted, isId)).toArray(FieldReader[]::new);
      return in -> branches[in.readBranch(branches.length)].read(in);
    }
    FieldReader reader =
        switch (wanted.getType()) {
          case STRING -> isId ? id(written) : text(written);
          case ARRAY -> array(written, wanted);
          case MAP -> map(written, wanted.getValueType());
          default -> primitive(written.getType(), wanted.getType());
        };
    return reader != null
        ? reader
        : new Unreadable("expected " + wanted + ", not " + Text.quote(written.getName()));
  }

  private static @Nullable FieldReader primitive(Schema.Type written, Schema.Type wanted) {
    if (written == Schema.Type.INT && wanted == Schema.Type.LONG) {
      return in -> (long) in.readInt();
    } else if (written == Schema.Type.LONG && wanted == Schema.Type.INT) {
      return in -> narrow(in.readLong());
    } else if (written != wanted) {
      return null;
    }
    return switch (wanted) {
      case BOOLEAN -> BoundedDecoder::readBoolean;
      case INT -> BoundedDecoder::readInt;
      case LONG -> BoundedDecoder::readLong;
      default -> throw new IllegalArgumentException("No reader for a field of type " + wanted);
    };
  }

  private static int narrow(long number) {
    if (number != (int) number) {
      throw new BadRecordException(Reason.TOO_LARGE, number + " does not fit in an int");
    }
    return (int) number;
  }

  private static @Nullable FieldReader text(Schema written) {
    if (written.getType() == Schema.Type.ENUM) {
      List<String> symbols = written.getEnumSymbols();
      return in -> new Utf8(symbols.get(in.readBranch(symbols.size())));
    }
    boolean isText =
        written.getType() == Schema.Type.STRING
            || (written.getType() == Schema.Type.BYTES
                && !(written.getLogicalType() instanceof LogicalTypes.Decimal));
    return isText ? BoundedDecoder::readString : null;
  }

  /** A number is the same id as its decimal digits, whichever type carries it. */
  private static @Nullable FieldReader id(Schema written) {
    if (written.getLogicalType() instanceof LogicalTypes.Decimal decimal) {
      return in -> decimalId(bytes(written, in), decimal.getScale());
    } else if (written.getType() == Schema.Type.FIXED
        && LogicalTypes.uuid().equals(written.getLogicalType())) {
      return in -> {
        ByteBuffer uuid = ByteBuffer.wrap(bytes(written, in));
        return new Utf8(new UUID(uuid.getLong(), uuid.getLong()).toString());
      };
    }
    return switch (written.getType()) {
      case INT -> in -> new Utf8(Integer.toString(in.readInt()));
      case LONG -> in -> new Utf8(Long.toString(in.readLong()));
      case FLOAT -> in -> wholeId(in.readFloat(), 0x1p24);
      case DOUBLE -> in -> wholeId(in.readDouble(), 0x1p53);
      default -> text(written);
    };
  }

  private static byte[] bytes(Schema written, BoundedDecoder in) {
    return in.readRaw(
        written.getType() == Schema.Type.FIXED ? written.getFixedSize() : in.readLong());
  }

  private static Utf8 decimalId(byte[] unscaled, int scale) {
    if (unscaled.length == 0) {
      throw BoundedDecoder.malformed("a decimal has no bytes");
    } else if (unscaled.length > Limits.NAME_BYTES || scale > Limits.NAME_BYTES) {
      throw new BadRecordException(Reason.TOO_LARGE, "the number has too many digits for an id");
    }
    return new Utf8(
        new BigDecimal(new BigInteger(unscaled), scale).stripTrailingZeros().toPlainString());
  }

  /** From {@code inexact} on, the writer may have rounded two ids to one. */
  private static Utf8 wholeId(double number, double inexact) {
    if (number != Math.rint(number) || Math.abs(number) >= inexact) {
      throw wrongType(number + " is not an exact whole number, so it cannot be an id");
    }
    return new Utf8(Long.toString((long) number));
  }

  private static @Nullable FieldReader array(Schema written, Schema wanted) {
    if (written.getType() != Schema.Type.ARRAY) {
      return null;
    }
    FieldReader item = of(written.getElementType(), wanted.getElementType(), false);
    return in -> {
      long count = in.readArrayStart();
      // Avro's own list equals one that has the same text in Strings, and callers rely on that.
      List<Object> items = new GenericData.Array<>((int) count, wanted);
      for (; count > 0; count = in.arrayNext()) {
        for (long i = 0; i < count; i++) {
          items.add(present(item.read(in)));
        }
      }
      return items;
    };
  }

  /** Connect writes a map whose keys may be null as an array of records, and so does ksqlDB. */
  private static @Nullable FieldReader map(Schema written, Schema wantedValue) {
    if (written.getType() == Schema.Type.MAP) {
      return entries(BoundedDecoder::readString, of(written.getValueType(), wantedValue, false));
    } else if (written.getType() != Schema.Type.ARRAY
        || written.getElementType().getType() != Schema.Type.RECORD) {
      return null;
    }
    List<Schema.Field> entry = written.getElementType().getFields();
    return entry.stream().map(Schema.Field::name).toList().equals(List.of("key", "value"))
        ? entries(
            of(entry.get(0).schema(), Schema.create(Schema.Type.STRING), false),
            of(entry.get(1).schema(), wantedValue, false))
        : null;
  }

  private static FieldReader entries(FieldReader key, FieldReader value) {
    return in -> {
      long count = in.readArrayStart();
      Map<Object, Object> entries = new HashMap<>();
      for (; count > 0; count = in.arrayNext()) {
        for (long i = 0; i < count; i++) {
          entries.put(present(key.read(in)), present(value.read(in)));
        }
      }
      return entries;
    };
  }

  private static Object present(@Nullable Object item) {
    if (item == null) {
      throw wrongType("one of its items is null");
    }
    return item;
  }

  private static BadRecordException wrongType(String message) {
    return new BadRecordException(Reason.WRONG_TYPE, message);
  }
}
