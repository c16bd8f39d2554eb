package io.coverstream.audit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.coverstream.audit.AuditReport.Gap;
import io.coverstream.audit.ScratchStore.Table;
import io.coverstream.core.names.Text;
import io.coverstream.settings.TopicNames;
import io.coverstream.wire.headers.RecordPosition;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Checks that the last row of each key in the tables says what the last assignment or cover of that
 * key says. {@link GenerationAudit} has recounted those.
 */
final class TableAudit {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String GONE = "deleted";

  private final TopicNames topics;
  private final TopicSnapshot snapshot;
  private final ScratchStore scratch;
  private final AuditReport report;

  TableAudit(TopicNames topics, TopicSnapshot snapshot, ScratchStore scratch, AuditReport report) {
    this.topics = topics;
    this.snapshot = snapshot;
    this.scratch = scratch;
    this.report = report;
  }

  void assigned(Generation generation, AssignmentRow answer, boolean withdrawn) {
    long[] moment = generation.order(answer.revision().number(), withdrawn ? 0 : answer.sequence());
    String member = withdrawn ? GONE : member(answer.color(), answer.sequence());
    expect(topics.members(), generation, answer.edgeId(), moment, answer.at(), member);
    expect(
        topics.groups(),
        generation,
        Long.toString(answer.color()),
        moment,
        answer.at(),
        group(answer.missingNodes() == 0, answer.missingNodes()));
  }

  /** An amendment has no assignment, so only this tells of the covers that it completes. */
  void announced(Generation generation, CoverRow cover) {
    if (!cover.broken()) {
      long[] moment = generation.order(cover.revision(), 0);
      expect(
          topics.groups(),
          generation,
          Long.toString(cover.color()),
          moment,
          cover.at(),
          group(true, 0));
    }
  }

  /** Reads the tables, after the other outputs. */
  void check(@Nullable String only, Predicate<String> isAmended) {
    for (String topic : topics.tables()) {
      snapshot.read(topic, record -> file(record, only));
    }
    scratch.scan(Table.EXPECTED_ROW.key(), expected -> compare(expected, isAmended));
  }

  private void expect(
      String topic,
      Generation generation,
      String name,
      long[] moment,
      RecordPosition at,
      String says) {
    if (topic.isEmpty()) {
      return;
    }
    ScratchRow key = key(Table.EXPECTED_ROW, topic, generation.hypergraph(), name);
    ScratchRow.Reader before = scratch.get(key);
    if (before == null || Arrays.compare(momentIn(before), moment) <= 0) {
      ScratchRow row = new ScratchRow();
      Arrays.stream(moment).forEach(row::number);
      row.text(topic).text(generation.hypergraph()).text(name).text(says);
      scratch.put(key, row.number(generation.definition().offset()).flag(snapshot.isSettled(at)));
    }
  }

  private void file(ConsumerRecord<byte[], byte[]> record, @Nullable String only) {
    JsonNode key = payloadOf(record.key());
    boolean isMember = record.topic().equals(topics.members());
    String hypergraph = key.path("hypergraph").asText();
    String name = key.path(isMember ? "edge" : "color").asText();
    if (only != null && !only.equals(hypergraph)) {
      return;
    } else if (scratch.get(key(Table.EXPECTED_ROW, record.topic(), hypergraph, name)) == null
        && !snapshot.mayLackAny(topics.assignments())) {
      report.add(
          Violation.WRONG_ROW,
          "the row at " + RecordPosition.of(record) + " is of no edge or color that the job has");
    }
    JsonNode value = payloadOf(record.value());
    String says =
        isMember
            ? member(value.path("color").asLong(), value.path("sequence").asLong())
            : group(value.path("complete").asBoolean(), value.path("missingNodes").asInt());
    scratch.put(
        key(Table.ROW, record.topic(), hypergraph, name),
        new ScratchRow()
            .text(record.value() == null ? GONE : says)
            .number(value.path("definitionOffset").asLong()));
  }

  private void compare(ScratchRow.Reader expected, Predicate<String> isAmended) {
    momentIn(expected);
    String topic = expected.text();
    String hypergraph = expected.text();
    String name = expected.text();
    String wanted = expected.text();
    long definition = expected.number();
    ScratchRow.Reader row = scratch.get(key(Table.ROW, topic, hypergraph, name));
    String says = row == null ? GONE : row.text();
    boolean isGroup = topic.equals(topics.groups());
    // An amendment changes what an unfinished color lacks, and no other output says how.
    boolean agrees =
        (isGroup && isAmended.test(hypergraph))
            ? says.split(",", 2)[0].equals(wanted.split(",", 2)[0])
            : says.equals(wanted);
    if (agrees || !expected.flag()) {
      return;
    } else if (row == null
        || (!says.equals(GONE) && row.number() != definition)
        || (isGroup
            && (snapshot.mayLackAny(topics.assignments())
                || snapshot.mayLackAny(topics.covers())))) {
      report.skip(Gap.ROWS, 1);
    } else {
      report.add(
          Violation.WRONG_ROW,
          "in %s, the row of %s in hypergraph %s is (%s), and should be (%s)"
              .formatted(topic, Text.quote(name), Text.quote(hypergraph), says, wanted));
    }
  }

  private static JsonNode payloadOf(byte @Nullable [] bytes) {
    try {
      JsonNode json = JSON.readTree(Objects.requireNonNullElse(bytes, new byte[0]));
      return json.has("payload") ? json.get("payload") : json;
    } catch (IOException notJson) {
      return JSON.missingNode();
    }
  }

  private static ScratchRow key(Table table, String topic, String hypergraph, String name) {
    return table.key().text(topic).text(hypergraph).text(name);
  }

  private static long[] momentIn(ScratchRow.Reader row) {
    return new long[] {row.number(), row.number(), row.number(), row.number()};
  }

  private static String member(long color, long sequence) {
    return "color " + color + ", sequence " + sequence;
  }

  private static String group(boolean complete, int missing) {
    return (complete ? "complete, " : "unfinished, ") + missing + " missing";
  }
}
