package io.coverstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.core.engine.Text;
import io.coverstream.wire.AvroSerdes;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.DeadLetter;
import io.coverstream.wire.Reason;
import io.coverstream.wire.Topics;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Deserializer;

/** How the records of an output topic print. Columns may be added at the end, and never change. */
record OutputTable(
    String topic,
    List<String> columns,
    Function<ConsumerRecord<byte[], byte[]>, List<Object>> cells) {
  static final List<String> ASSIGNMENT_COLUMNS =
      List.of("edge", "color", "sequence", "newNodes", "missingNodes", "duplicate", "hypergraph");

  static OutputTable named(String name, Map<String, String> settings) {
    Topics topics = Topics.from(settings);
    return switch (name) {
      case "assignments" ->
          new OutputTable(
              topics.assignments(),
              ASSIGNMENT_COLUMNS,
              decoder(ColorAssignment.class, settings).andThen(OutputTable::assignmentCells));
      case "covers" ->
          new OutputTable(
              topics.covers(),
              List.of(
                  "hypergraph",
                  "color",
                  "ordinal",
                  "sequence",
                  "minDegree",
                  "part",
                  "parts",
                  "edgeIds"),
              decoder(CoverCompleted.class, settings).andThen(OutputTable::coverCells));
      case "dead-letters" ->
          new OutputTable(
              topics.deadLetters(),
              List.of(
                  "hypergraph",
                  "reason",
                  "message",
                  "sourceTopic",
                  "sourcePartition",
                  "sourceOffset",
                  "partition",
                  "offset"),
              OutputTable::deadLetterCells);
      default ->
          throw new UsageException(
              "cannot watch " + Text.quote(name) + "; choose assignments, covers or dead-letters");
    };
  }

  static <T extends SpecificRecord> Function<ConsumerRecord<byte[], byte[]>, T> decoder(
      Class<T> type, Map<String, String> settings) {
    Deserializer<T> decoder = AvroSerdes.of(type, settings).deserializer();
    return record -> {
      if (record.value() == null) {
        throw new BadRecordException(Reason.MISSING_VALUE, "the value is null");
      }
      return decoder.deserialize(record.topic(), record.headers(), record.value());
    };
  }

  static List<Object> assignmentCells(ColorAssignment row) {
    return List.of(
        row.getEdgeId(),
        row.getColor(),
        row.getSequence(),
        row.getNewNodes(),
        row.getMissingNodes(),
        row.getDuplicate(),
        row.getHypergraph());
  }

  private static List<Object> coverCells(CoverCompleted row) {
    return List.of(
        row.getHypergraph(),
        row.getColor(),
        row.getOrdinal(),
        row.getSequence(),
        row.getMinDegree(),
        row.getPart(),
        row.getParts(),
        row.getEdgeIds());
  }

  private static List<Object> deadLetterCells(ConsumerRecord<byte[], byte[]> record) {
    DeadLetter letter =
        DeadLetter.in(record.headers())
            .orElseThrow(() -> new BadRecordException(Reason.MALFORMED, "it has no reason header"));
    return List.of(
        record.key() == null ? "" : new String(record.key(), UTF_8),
        letter.reason(),
        letter.message(),
        letter.origin().topic(),
        letter.origin().partition(),
        letter.origin().offset(),
        record.partition(),
        record.offset());
  }
}
