package io.coverstream.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.avro.Hyperedge;
import io.coverstream.testing.FaultyRegistry.Answer;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubjectNamesTest extends WithRegistry {
  private static final String FALLBACK = "subject.name.strategy.fallback.type";

  private Serde<Hyperedge> associated(String name, String value) {
    return edges(SubjectNames.STRATEGY, "AssociatedNameStrategy", WAIT, "0", name, value);
  }

  private void associate(int status, String answer) {
    proxy.answer(request -> request.contains("/associations/") ? new Answer(status, answer) : null);
  }

  private void assertWritesUnder(String subject, Serde<Hyperedge> serde) {
    assertThat(read(serde, serde.serializer().serialize(TOPIC, EDGE))).isEqualTo(EDGE);
    assertThat(registry.get("/subjects").body()).map(JsonNode::asText).containsExactly(subject);
  }

  @ParameterizedTest
  @CsvSource({
    "TopicNameStrategy, edges-value",
    "RecordNameStrategy, io.coverstream.avro.Hyperedge",
    "TopicRecordNameStrategy, edges-io.coverstream.avro.Hyperedge"
  })
  void aStrategyMayGoByItsShortName(String strategy, String subject) {
    assertWritesUnder(subject, edges(SubjectNames.STRATEGY, strategy));
  }

  @Test
  void theAssociatedSubjectIsAskedForOnce() {
    associate(200, "[{\"subject\":\"shifts\"}]");
    assertWritesUnder("shifts", associated("subject.name.strategy.kafka.cluster.id", "c1"));
    assertThat(proxy.requests())
        .filteredOn(request -> request.contains("/associations/"))
        .containsExactly(
            "GET /associations/resources/c1/edges?resourceType=topic&associationType=value");
  }

  @Test
  void aRegistryWithoutAssociationsGetsTheFallback() {
    assertWritesUnder("edges-value", associated(FALLBACK, "TOPIC"));
  }

  @Test
  void aTopicWithoutAnAssociationGetsTheFallback() {
    associate(200, "[]");
    assertWritesUnder(OURS.getFullName(), associated(FALLBACK, "record"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          200 | []                                | NONE
          200 | [{"subject":"a"},{"subject":"b"}] | TOPIC
          503 | {}                                | TOPIC
          """)
  void noSubjectIsGuessed(int status, String answer, String fallback) {
    associate(status, answer);
    assertThatThrownBy(() -> AvroSerdes.prepare(associated(FALLBACK, fallback), TOPIC))
        .isInstanceOf(RegistryException.class);
    assertThat(registry.get("/subjects").body()).isEmpty();
  }
}
