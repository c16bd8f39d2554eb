package io.coverstream.wire;

import static io.coverstream.testing.AvroBytes.join;
import static io.coverstream.testing.AvroBytes.numbers;
import static io.coverstream.testing.AvroBytes.schema;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.wire.decode.RecordReader;
import io.coverstream.wire.registry.RegisteredSchema;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random writers' schemas and damaged records, with Avro's own reader as the judge. */
class DecoderFuzzTest {
  private static final int SCHEMAS = Integer.getInteger("fuzz.schemas", 100);
  private static final int MUTATIONS = 150;
  private static final List<String> PRIMITIVES =
      List.of("null", "boolean", "int", "long", "float", "double", "string", "bytes");

  private int names;

  @ParameterizedTest
  @ValueSource(
      classes = {Hyperedge.class, Hypergraph.class, ColorAssignment.class, CoverCompleted.class})
  void readsWhatAvroReadsOrBlamesTheRecord(Class<? extends SpecificRecord> javaClass)
      throws IOException {
    RecordType<?> type = RecordType.of(javaClass);
    Set<Reason> reasons = EnumSet.noneOf(Reason.class);
    int survivors = 0;
    for (int seed = 0; seed < SCHEMAS; seed++) {
      Random random = new Random(seed);
      Schema writer = writerSchema(type.schema(), random);
      RecordReader<?> reader =
          RecordReader.of(type, new RegisteredSchema("AVRO", writer.toString(), List.of()));
      GenericDatumReader<Object> judge = new GenericDatumReader<>(writer, type.schema());
      byte[] good = randomRecord(writer, random);
      assertAgree(reader.read(good, 0), judge, good, seed);
      for (int i = 0; i < MUTATIONS; i++) {
        byte[] damaged = damage(good, random);
        try {
          assertAgree(reader.read(damaged, 0), judge, damaged, seed);
          survivors++;
        } catch (BadRecordException e) {
          reasons.add(e.reason());
        }
      }
    }
    assertThat(survivors).isGreaterThan(SCHEMAS);
    assertThat(reasons)
        .contains(Reason.MALFORMED, Reason.INVALID_UTF8)
        .doesNotContain(Reason.WRONG_TYPE);
  }

  private static void assertAgree(
      SpecificRecord ours, GenericDatumReader<Object> judge, byte[] bytes, int seed)
      throws IOException {

    BinaryDecoder in = DecoderFactory.get().binaryDecoder(bytes, null);
    GenericRecord theirs = (GenericRecord) judge.read(null, in);
    assertThat(in.isEnd()).as("seed %d", seed).isTrue();
    assertThat(ours.toString()).as("seed %d", seed).isEqualTo(theirs.toString());
  }

  /** Ours, with fields left out, added and shuffled. */
  private Schema writerSchema(Schema ours, Random random) {
    List<String> fields = new ArrayList<>();
    for (Schema.Field field : ours.getFields()) {
      if (random.nextInt(5) > 0) {
        fields.add("{'name':'%s','type':%s}".formatted(field.name(), field.schema()));
      }
    }
    for (int extra = random.nextInt(4); extra > 0; extra--) {
      fields.add(randomField(random, 0));
    }
    Collections.shuffle(fields, random);
    return schema(ours.getFullName(), String.join(",", fields));
  }

  private String randomField(Random random, int depth) {
    return "{'name':'f%d','type':%s}".formatted(names++, randomType(random, depth));
  }

  private String randomType(Random random, int depth) {
    return switch (depth > 2 ? 9 : random.nextInt(10)) {
      case 0 -> "{'type':'array','items':%s}".formatted(randomType(random, depth + 1));
      case 1 -> "{'type':'map','values':%s}".formatted(randomType(random, depth + 1));
      case 2 -> "['null','long',%s]".formatted(randomRecordType(random, depth));
      case 3 -> randomRecordType(random, depth);
      case 4 -> "{'type':'fixed','name':'F%d','size':%d}".formatted(names++, random.nextInt(5));
      case 5 -> "{'type':'enum','name':'E%d','symbols':['A','B']}".formatted(names++);
      default -> "'" + PRIMITIVES.get(random.nextInt(PRIMITIVES.size())) + "'";
    };
  }

  private String randomRecordType(Random random, int depth) {
    return "{'type':'record','name':'R%d','fields':[%s,%s]}"
        .formatted(names++, randomField(random, depth + 1), randomField(random, depth + 1));
  }

  /** Half the time in blocks that state their size, as some writers do. */
  private static byte[] randomRecord(Schema writer, Random random) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Encoder encoder =
        random.nextBoolean()
            ? EncoderFactory.get().binaryEncoder(out, null)
            : new EncoderFactory().configureBlockSize(64).blockingBinaryEncoder(out, null);
    Object value = new RandomData(writer, 1, random.nextLong()).iterator().next();
    new GenericDatumWriter<>(writer).write(value, encoder);
    encoder.flush();
    return out.toByteArray();
  }

  private static byte[] damage(byte[] good, Random random) {
    int at = random.nextInt(good.length + 1);
    byte[] head = Arrays.copyOf(good, at);
    byte[] tail = Arrays.copyOfRange(good, Math.min(at + 1, good.length), good.length);
    byte[] noise = new byte[1 + random.nextInt(12)];
    random.nextBytes(noise);
    return switch (random.nextInt(5)) {
      case 0 -> head;
      case 1 -> join(head, tail);
      case 2 -> join(head, Arrays.copyOf(noise, 1), tail);
      case 3 -> join(head, numbers(random.nextLong() >> random.nextInt(64)), tail);
      default -> join(head, noise, tail);
    };
  }
}
