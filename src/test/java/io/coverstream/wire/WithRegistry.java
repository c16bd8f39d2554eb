package io.coverstream.wire;

import static io.coverstream.testing.AvroBytes.id;
import static io.coverstream.testing.AvroBytes.join;
import static io.coverstream.testing.AvroBytes.record;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.coverstream.avro.Hyperedge;
import io.coverstream.local.EmbeddedRegistry;
import io.coverstream.testing.FaultyRegistry;
import io.coverstream.testing.TestRegistry;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.kafka.common.serialization.Serde;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test an empty registry, which the serdes reach through a proxy. */
abstract class WithRegistry {
  static final String TOPIC = "edges";
  static final Schema OURS = Hyperedge.getClassSchema();
  static final Hyperedge EDGE = new Hyperedge("e1", List.of("a", "é"));
  static final byte[] EDGE_BYTES = record(OURS, "e1", List.of("a", "é"));
  static final String NODES = "{'name':'nodes','type':{'type':'array','items':'string'}}";
  static final String WAIT = "coverstream.registry.wait.ms";

  @TempDir Path dir;
  EmbeddedRegistry server;
  TestRegistry registry;
  FaultyRegistry proxy;
  private int subjects;

  @BeforeEach
  void startRegistry() {
    server = EmbeddedRegistry.start(dir, 0);
    registry = new TestRegistry(server.url());
    proxy = FaultyRegistry.start(server.url());
  }

  @AfterEach
  void stopRegistry() {
    proxy.close();
    server.close();
  }

  /** Takes names and values in turn. */
  Map<String, Object> settings(String... pairs) {
    Map<String, Object> settings = new HashMap<>(Map.of("schema.registry.url", proxy.url()));
    // So that a busy machine is not taken for a slow registry.
    settings.put("http.read.timeout.ms", "60000");
    for (int i = 0; i < pairs.length; i += 2) {
      settings.put(pairs[i], pairs[i + 1]);
    }
    return settings;
  }

  Serde<Hyperedge> edges(String... pairs) {
    return AvroSerdes.of(Hyperedge.class, settings(pairs));
  }

  /** Registers the schema under a subject of its own. */
  int register(Object schema) {
    return registry.register("subject-" + subjects++, schema);
  }

  UUID guidOf(int id) {
    return UUID.fromString(registry.get("/schemas/ids/" + id).body().get("guid").asText());
  }

  byte[] goodValue() {
    return join(id(register(OURS)), EDGE_BYTES);
  }

  static <T> T read(Serde<T> serde, byte[]... parts) {
    return serde.deserializer().deserialize(TOPIC, join(parts));
  }

  static void assertRefused(Reason reason, ThrowingCallable call) {
    assertThatExceptionOfType(BadRecordException.class)
        .isThrownBy(call)
        .extracting(BadRecordException::reason)
        .isEqualTo(reason);
  }
}
