package io.coverstream.local;

import static io.coverstream.testing.AvroBytes.id;
import static io.coverstream.testing.AvroBytes.record;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.coverstream.testing.TestRegistry;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedStackIT {
  @TempDir Path dir;

  @Test
  void transactionsAndSchemasSurviveARestartOnOtherPorts() throws Exception {
    int id;
    int oldPort;
    try (EmbeddedStack stack = EmbeddedStack.start(dir, 0, 0);
        Admin admin = Admin.create(Map.of("bootstrap.servers", stack.bootstrapServers()))) {
      admin.createTopics(List.of(new NewTopic("t", 1, (short) 1))).all().get();
      commit(stack, "before");
      id = new TestRegistry(stack.registryUrl()).register("t-value", "\"string\"");
      oldPort = URI.create("kafka://" + stack.bootstrapServers()).getPort();
      assertThatThrownBy(() -> EmbeddedStack.start(dir, 0, 0))
          .isInstanceOf(StartupException.class)
          .hasMessageContaining("in use");
    }
    try (ServerSocket taken = new ServerSocket(oldPort, 1, EmbeddedBroker.loopback())) {
      assertThatThrownBy(() -> EmbeddedStack.start(dir, taken.getLocalPort(), 0))
          .isInstanceOf(StartupException.class)
          .hasMessageContainingAll("Port " + oldPort, "Kafka");
      try (EmbeddedStack stack = EmbeddedStack.start(dir, 0, 0)) {
        commit(stack, "after");
        assertThat(committed(stack, 2)).containsExactly("before", "after");
        assertThat(new TestRegistry(stack.registryUrl()).get("/schemas/ids/" + id).status())
            .isEqualTo(200);
      }
    }
    assertThat(dir.resolve("version")).hasContent("coverstream-dev 1");
  }

  @Test
  void aDirectoryOfALaterVersionIsRefusedAndLeftAlone() throws IOException {
    Files.writeString(dir.resolve("version"), "coverstream-dev 2\n");
    assertThatThrownBy(() -> EmbeddedStack.start(dir, 0, 0))
        .isInstanceOf(StartupException.class)
        .hasMessageContaining("newer Coverstream");
    assertThat(dir.resolve("kafka")).doesNotExist();
  }

  private static void commit(EmbeddedStack stack, String value) {
    Map<String, Object> settings =
        Map.of("bootstrap.servers", stack.bootstrapServers(), "transactional.id", "test");
    try (KafkaProducer<String, String> producer =
        new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
      producer.initTransactions();
      producer.beginTransaction();
      var unused = producer.send(new ProducerRecord<>("t", value));
      producer.commitTransaction();
    }
  }

  private static List<String> committed(EmbeddedStack stack, int count) {
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers",
            stack.bootstrapServers(),
            "isolation.level",
            "read_committed",
            "auto.offset.reset",
            "earliest");
    List<String> values = new ArrayList<>();
    try (KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
      consumer.assign(List.of(new TopicPartition("t", 0)));
      await()
          .atMost(Duration.ofMinutes(1))
          .pollInSameThread()
          .until(
              () -> {
                consumer.poll(Duration.ofMillis(100)).forEach(record -> values.add(record.value()));
                return values.size() >= count;
              });
    }
    return values;
  }
}
