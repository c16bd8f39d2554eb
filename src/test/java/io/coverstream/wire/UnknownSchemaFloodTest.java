package io.coverstream.wire;

import static io.coverstream.testing.AvroBytes.guid;
import static io.coverstream.testing.AvroBytes.id;
import static io.coverstream.testing.AvroBytes.join;
import static io.coverstream.testing.AvroBytes.record;
import static io.coverstream.testing.AvroBytes.schema;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.Hyperedge;
import io.coverstream.testing.FaultyRegistry.Answer;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnknownSchemaFloodTest extends WithRegistry {
  private final PollInterceptor clock = new PollInterceptor();
  private Serde<Hyperedge> serde;

  @BeforeEach
  void fillRegistry() {
    serde = edges();
    register("\"string\"");
    register("\"long\"");
  }

  @AfterEach
  void stopClock() {
    clock.close();
  }

  private void poll() {
    ConsumerRecord<Object, Object> record = new ConsumerRecord<>(TOPIC, 0, 0, "key", "value");
    clock.onConsume(
        new ConsumerRecords<>(Map.of(new TopicPartition(TOPIC, 0), List.of(record)), Map.of()));
  }

  private void assertUnknown(byte[] name) {
    assertRefused(Reason.UNKNOWN_SCHEMA, () -> read(serde, name, EDGE_BYTES));
  }

  private void flood(int distinctIds) {
    IntStream.range(1_000, 1_000 + distinctIds).forEach(id -> assertUnknown(id(id)));
  }

  private long requests(String start) {
    return proxy.requests().stream().filter(request -> request.startsWith("GET " + start)).count();
  }

  @Test
  void oneUnknownIdCostsOneLookupAPoll() {
    for (int polls = 0; polls < 5; polls++) {
      poll();
      IntStream.range(0, 100).forEach(i -> assertUnknown(id(99)));
    }
    // The others are second looks, of which there is one in ten seconds.
    assertThat(requests("/schemas/ids/99")).isBetween(6L, 10L);
    assertThat(requests("/schemas?")).isZero();
  }

  @Test
  void manyIdsAndGuidsCostOneListingAPoll() {
    byte[] good = goodValue();
    for (int polls = 0; polls < 3; polls++) {
      poll();
      flood(250);
      IntStream.range(0, 250).forEach(i -> assertUnknown(guid(new UUID(0, i))));
      assertThat(read(serde, good)).isEqualTo(EDGE);
    }
    assertThat(proxy.requests()).filteredOn(request -> request.endsWith("&offset=0")).hasSize(3);
    assertThat(proxy.requests()).hasSizeLessThan(40);
  }

  @Test
  void anIdRegisteredAfterAMissIsFoundFromTheNextPoll() {
    poll();
    assertUnknown(id(3));
    flood(100);
    assertThat(register(OURS)).isEqualTo(3);
    poll();
    assertThat(read(serde, id(3), EDGE_BYTES)).isEqualTo(EDGE);
  }

  @Test
  void withoutThePollClockNoMissIsRemembered() {
    assertUnknown(id(3));
    register(OURS);
    assertThat(read(serde, id(3), EDGE_BYTES)).isEqualTo(EDGE);
  }

  @Test
  void aDeletedSubjectsSchemaIsNotRuledOut() {
    int id = registry.register("gone", OURS);
    registry.call("DELETE", "/subjects/gone", "");
    poll();
    flood(100);
    assertThat(read(serde, guid(guidOf(id)), EDGE_BYTES)).isEqualTo(EDGE);
  }

  /** Plays a registry whose pages hold two entries, whatever the client asks for. */
  private Answer smallPage(String request) {
    String path = request.substring("GET ".length()).replace("limit=1000", "limit=2");
    return path.startsWith("/schemas?")
        ? new Answer(200, registry.get(path).body().toString())
        : null;
  }

  @Test
  void theListingIsReadToItsEndWhateverThePageSize() {
    register("\"int\"");
    byte[] good = goodValue();
    proxy.answer(this::smallPage);
    poll();
    flood(100);
    assertThat(read(serde, good)).isEqualTo(EDGE);
    assertThat(requests("/schemas/ids/")).isLessThan(15);
  }

  @Test
  void aListingThatShiftsBetweenPagesIsNotTrusted() {
    byte[] good = goodValue();
    // As when an entry of the first page is deleted for good before the second is read.
    proxy.answer(request -> smallPage(request.replace("offset=1", "offset=2")));
    poll();
    flood(30);
    assertThat(read(serde, good)).isEqualTo(EDGE);
    assertThat(requests("/schemas/ids/")).isGreaterThan(30);
  }

  @Test
  void aListingThatHidesASchemaInUseIsNotTrusted() {
    read(serde, goodValue());
    Schema hidden = schema("Hyperedge", NODES);
    byte[] good = join(id(register(hidden)), record(hidden, List.of("a")));
    String all = "subjectPrefix=%3A*%3A";
    registry.register("visible-1", "\"int\"");
    registry.register("visible-2", "\"float\"");
    proxy.answer(request -> smallPage(request.replace(all, "subjectPrefix=visible")));
    poll();
    flood(30);
    assertThat(requests("/schemas?")).isEqualTo(2);
    assertThat(read(serde, good).getNodes()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"404, ''", "403, ''", "200, []", "200, {}"})
  void aRegistryThatCannotListIsAskedIdById(int status, String body) {
    byte[] good = goodValue();
    proxy.answer(request -> request.startsWith("GET /schemas?") ? new Answer(status, body) : null);
    poll();
    flood(30);
    assertThat(read(serde, good)).isEqualTo(EDGE);
    assertThat(requests("/schemas?")).isOne();
  }
}
