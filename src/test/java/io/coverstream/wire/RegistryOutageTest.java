package io.coverstream.wire;

import static io.coverstream.testing.AvroBytes.guid;
import static io.coverstream.testing.AvroBytes.id;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import io.coverstream.avro.Hyperedge;
import io.coverstream.testing.FaultyRegistry;
import io.coverstream.testing.FaultyRegistry.Answer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegistryOutageTest extends WithRegistry {
  private void breakRegistry(String fault) {
    switch (fault) {
      case "down" -> proxy.down();
      case "slow" -> proxy.slow(Duration.ofMinutes(1));
      case "wrong path" -> proxy.answer(request -> new Answer(404, "{\"error_code\":404}"));
      default -> proxy.status(Integer.parseInt(fault));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "down",
        "slow",
        "wrong path",
        "200",
        "302",
        "401",
        "403",
        "404",
        "429",
        "500",
        "503"
      })
  void anOutageIsWaitedOut(String fault) throws Exception {
    byte[] value = goodValue();
    Serde<Hyperedge> serde = edges("http.read.timeout.ms", "200");
    breakRegistry(fault);
    CompletableFuture<Hyperedge> result = CompletableFuture.supplyAsync(() -> read(serde, value));
    await().pollInterval(Duration.ofMillis(10)).until(() -> proxy.faults() >= 2);
    assertThat(result).isNotDone();
    proxy.healthy();
    assertThat(result.get(1, TimeUnit.MINUTES)).isEqualTo(EDGE);
  }

  @ParameterizedTest
  @CsvSource({
    "down, the connection broke",
    "404, check the URL",
    "wrong path, check the URL",
    "401, basic.auth",
    "429, HTTP 429",
    "500, HTTP 500"
  })
  void aLastingOutageIsNeverBlamedOnTheRecord(String fault, String explanation) {
    int id = register(OURS);
    Serde<Hyperedge> serde = edges(WAIT, "30");
    breakRegistry(fault);
    for (byte[] name : List.of(id(id), guid(guidOf(id)))) {
      assertThatThrownBy(() -> read(serde, name, EDGE_BYTES))
          .isInstanceOf(RegistryException.class)
          .hasMessageContainingAll(proxy.url(), WAIT, explanation);
    }
    assertThatThrownBy(() -> serde.serializer().serialize(TOPIC, EDGE))
        .isInstanceOf(RegistryException.class);
    proxy.healthy();
    assertThat(read(serde, id(id), EDGE_BYTES)).isEqualTo(EDGE);
  }

  @Test
  void aRequestThatHangsIsGivenUpByDefault() {
    byte[] value = goodValue();
    Map<String, String> defaults = Map.of("schema.registry.url", proxy.url(), WAIT, "0");
    proxy.slow(Duration.ofMinutes(1));
    assertThatThrownBy(() -> read(AvroSerdes.of(Hyperedge.class, defaults), value))
        .isInstanceOf(RegistryException.class)
        .hasMessageContaining("no answer in 3000 ms");
  }

  @Test
  void schemasAlreadySeenNeedNoRegistry() {
    Serde<Hyperedge> serde = edges(WAIT, "0");
    read(serde, serde.serializer().serialize(TOPIC, EDGE));
    proxy.down();
    assertThat(read(serde, serde.serializer().serialize(TOPIC, EDGE))).isEqualTo(EDGE);
  }

  @Test
  void theNextUrlTakesOverAndIsThenAskedFirst() {
    try (FaultyRegistry second = FaultyRegistry.start(server.url())) {
      Serde<Hyperedge> serde =
          edges("schema.registry.url", proxy.url() + "/, " + second.url(), WAIT, "0");
      proxy.status(503);
      assertThat(read(serde, serde.serializer().serialize(TOPIC, EDGE))).isEqualTo(EDGE);
      assertThat(proxy.requests()).hasSize(1);
      assertThat(second.requests()).hasSize(2);

      second.status(500);
      assertThatThrownBy(() -> AvroSerdes.prepare(serde, "other"))
          .hasMessageContainingAll(proxy.url() + ": HTTP 503", second.url() + ": HTTP 500");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"slow", "503"})
  void anInterruptEndsTheWait(String fault) throws InterruptedException {
    byte[] value = goodValue();
    breakRegistry(fault);
    AtomicReference<Throwable> thrown = new AtomicReference<>();
    Thread thread = new Thread(() -> thrown.set(catchThrowable(() -> read(edges(), value))));
    thread.start();
    await().until(() -> proxy.faults() > 0);
    thread.interrupt();
    thread.join(60_000);
    assertThat(thrown.get()).isInstanceOf(InterruptException.class);
  }

  @Test
  void aRegistryOlderThanGuidsKnowsNoGuid() {
    proxy.answer(request -> request.contains("/guids/") ? new Answer(404, "") : null);
    assertRefused(Reason.UNKNOWN_SCHEMA, () -> read(edges(), guid(new UUID(1, 2)), EDGE_BYTES));
  }

  @Test
  void aPlain404ForAGuidIsAnOutageOnceTheRegistryHasShownAGuid() {
    int id = register(OURS);
    Serde<Hyperedge> serde = edges(WAIT, "0");
    read(serde, id(id), EDGE_BYTES);
    proxy.answer(request -> request.contains("/guids/") ? new Answer(404, "") : null);
    assertThatThrownBy(() -> read(serde, guid(guidOf(id)), EDGE_BYTES))
        .isInstanceOf(RegistryException.class);
  }

  @Test
  void aFollowerThatLagsGetsASecondLook() {
    byte[] value = goodValue();
    proxy.answer(request -> proxy.faults() == 0 ? new Answer(404, "{\"error_code\":40403}") : null);
    assertThat(read(edges(), value)).isEqualTo(EDGE);
    assertThat(proxy.faults()).isOne();
  }
}
