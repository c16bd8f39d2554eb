package io.coverstream.cli.output;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.core.names.Text;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.settings.UsageException;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import io.coverstream.wire.ValueDecoder;
import io.coverstream.wire.headers.DeadLetter;
import java.util.List;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** How the records of an output topic print. Columns may be added at the end, and never change. */
public record TopicTable(
    String topic,
    List<String> columns,
    Function<ConsumerRecord<byte[], byte[]>, List<Object>> cells) {
  public static final List<String> ASSIGNMENT_COLUMNS =
      List.of(
          "edge",
          "color",
          "sequence",
          "newNodes",
          "missingNodes",
          "duplicate",
          "hypergraph",
          "withdrawn");

  public static TopicTable named(String name, Settings settings) {
    TopicNames topics = settings.topics();
    return switch (name) {
      case "assignments" ->
          new TopicTable(
              topics.assignments(),
              ASSIGNMENT_COLUMNS,
              decoder(ColorAssignment.class, settings).andThen(TopicTable::assignmentCells));
      case "covers" ->
          new TopicTable(
              topics.covers(),
              List.of(
                  "hypergraph",
                  "color",
                  "ordinal",
                  "sequence",
                  "minDegree",
                  "part",
                  "parts",
                  "edgeIds",
                  "missing",
                  "broken"),
              decoder(CoverCompleted.class, settings).andThen(TopicTable::coverCells));
      case "dead-letters" ->
          new TopicTable(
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
              TopicTable::deadLetterCells);
      default ->
          throw new UsageException(
              "cannot watch " + Text.quote(name) + "; choose assignments, covers or dead-letters");
    };
  }

  private static <T extends SpecificRecord> Function<ConsumerRecord<byte[], byte[]>, T> decoder(
      Class<T> type, Settings settings) {
    return new ValueDecoder<>(type, settings)::decode;
  }

  public static List<Object> assignmentCells(ColorAssignment row) {
    return List.of(
        row.getEdgeId(),
        row.getColor(),
        row.getSequence(),
        row.getNewNodes(),
        row.getMissingNodes(),
        row.getDuplicate(),
        row.getHypergraph(),
        row.getWithdrawn());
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
        row.getEdgeIds(),
        row.getMissing(),
        row.getBroken());
  }

  private static List<Object> deadLetterCells(ConsumerRecord<byte[], byte[]> record) {
    DeadLetter letter =
        DeadLetter.in(record.headers())
            .orElseThrow(() -> new BadRecordException(Reason.MALFORMED, "it has no reason header"));
    return List.of(
        ValueDecoder.keyOf(record),
        letter.reason(),
        letter.message(),
        letter.origin().topic(),
        letter.origin().partition(),
        letter.origin().offset(),
        record.partition(),
        record.offset());
  }
}
