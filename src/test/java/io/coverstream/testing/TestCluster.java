package io.coverstream.testing;

import io.coverstream.local.EmbeddedStack;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Utils;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.kafka.KafkaContainer;

/**
 * A broker and a registry for the integration tests of one JVM, which keep apart by their topics'
 * names. Embedded, or in containers when the system property test.cluster is "containers".
 */
public final class TestCluster {
  private static final String KAFKA_IMAGE = imageOf("kafka");
  private static final String REGISTRY_IMAGE = imageOf("registry");
  private static final int REGISTRY_PORT = 8081;

  private static TestCluster shared;

  private final String bootstrapServers;
  private final String registryUrl;

  private TestCluster(String bootstrapServers, String registryUrl) {
    this.bootstrapServers = bootstrapServers;
    this.registryUrl = registryUrl;
  }

  /** Starts the cluster at the first call. It stops when the JVM does. */
  public static synchronized TestCluster shared() {
    if (shared == null) {
      String kind = System.getProperty("test.cluster", "embedded");
      shared =
          switch (kind) {
            case "embedded" -> embedded();
            case "containers" -> containers();
            default -> throw new IllegalArgumentException("Unknown test.cluster: " + kind);
          };
    }
    return shared;
  }

  public String bootstrapServers() {
    return bootstrapServers;
  }

  public String registryUrl() {
    return registryUrl;
  }

  private static String imageOf(String service) {
    return DeployFiles.yaml(DeployFiles.COMPOSE).at("/services/" + service + "/image").asText();
  }

  private static TestCluster embedded() {
    try {
      Path dir = Files.createTempDirectory("coverstream-test");
      EmbeddedStack stack = EmbeddedStack.start(dir, 0, 0);
      Runtime.getRuntime().addShutdownHook(new Thread(() -> discard(stack, dir)));
      return new TestCluster(stack.bootstrapServers(), stack.registryUrl());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void discard(EmbeddedStack stack, Path dir) {
    stack.close();
    try {
      Utils.delete(dir.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Testcontainers removes the containers itself once the JVM has gone. */
  private static TestCluster containers() {
    Network network = Network.newNetwork();
    KafkaContainer kafka =
        new KafkaContainer(KAFKA_IMAGE)
            .withNetwork(network)
            .withListener("kafka:19092")
            .withEnv("KAFKA_AUTO_CREATE_TOPICS_ENABLE", "false")
            .withEnv("KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS", "1");
    kafka.start();
    GenericContainer<?> registry = new GenericContainer<>(REGISTRY_IMAGE);
    registry
        .withNetwork(network)
        .withExposedPorts(REGISTRY_PORT)
        .withEnv("SCHEMA_REGISTRY_HOST_NAME", "registry")
        .withEnv("SCHEMA_REGISTRY_LISTENERS", "http://0.0.0.0:" + REGISTRY_PORT)
        .withEnv("SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS", "PLAINTEXT://kafka:19092")
        .waitingFor(Wait.forHttp("/subjects"))
        .start();
    return new TestCluster(
        kafka.getBootstrapServers(),
        "http://" + registry.getHost() + ":" + registry.getMappedPort(REGISTRY_PORT));
  }
}
