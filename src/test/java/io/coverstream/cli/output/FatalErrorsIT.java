package io.coverstream.cli.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.coverstream.clients.KafkaClients;
import io.coverstream.settings.Settings;
import io.coverstream.stream.CoverstreamTopology;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.JobProcess;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FatalErrorsIT {
  /** A process whose producer's network thread runs out of memory, while its main thread waits. */
  public static final class Starved implements ProducerInterceptor<byte[], byte[]> {
    public static void main(String[] args) throws Exception {
      FatalErrors.exitOnAny();
      Producer<byte[], byte[]> producer =
          KafkaClients.producer(
              Settings.parse(
                  Map.of(
                      "bootstrap.servers",
                      args[0],
                      "interceptor.classes",
                      Starved.class.getName())));
      Thread network =
          Thread.getAllStackTraces().keySet().stream()
              .filter(each -> each.getName().startsWith("kafka-producer"))
              .findAny()
              .orElseThrow();
      await()
          .dontCatchUncaughtExceptions()
          .until(
              () ->
                  network.getUncaughtExceptionHandler()
                      == Thread.getDefaultUncaughtExceptionHandler());
      producer.send(new ProducerRecord<>(args[1], new byte[0])).get();
    }

    @Override
    public ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
      return record;
    }

    @Override
    public void onAcknowledgement(RecordMetadata stored, Exception problem) {
      throw new OutOfMemoryError("Java heap space");
    }

    @Override
    public void configure(Map<String, ?> configs) {}

    @Override
    public void close() {}
  }

  @Test
  void aNetworkThreadThatRunsOutOfMemoryEndsTheProcess(@TempDir Path dir) {
    Deployment deployment = new Deployment(1);
    CoverstreamTopology.prepareTopics(deployment.settings());
    List<String> args =
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            Starved.class.getName(),
            deployment.settings().get("bootstrap.servers"),
            deployment.topics().hyperedges());

    try (JobProcess process = JobProcess.java(dir, args)) {
      assertThat(process.awaitExit()).isEqualTo(1);
      assertThat(process.log()).contains("Error: out of memory");
    }
  }
}
