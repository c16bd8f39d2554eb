package io.coverstream.interop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.local.EmbeddedBroker;
import io.coverstream.local.EmbeddedRegistry;
import io.coverstream.testing.Cli;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.FaultyRegistry;
import io.coverstream.testing.JobProcess;
import io.coverstream.testing.TestCertificate;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A broker that wants SASL, and a registry behind TLS that wants credentials too. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SecuredClusterIT {
  /** Part of every password and token here, the wrong ones included. */
  private static final String SECRET = "s3cret";

  private static final String USER_INFO = "ann:registry-s3cret";
  private static final String BASIC = Base64.getEncoder().encodeToString(USER_INFO.getBytes(UTF_8));
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";
  private static final String LOG = "-Dorg.slf4j.simpleLogger.defaultLogLevel=debug";

  private Path dir;
  private Path edges;
  private EmbeddedBroker broker;
  private EmbeddedRegistry registry;
  private TestCertificate certificate;
  private FaultyRegistry front;
  private Deployment deployment;

  @BeforeAll
  void startCluster(@TempDir Path temp) throws Exception {
    dir = temp;
    edges = Files.writeString(dir.resolve("edges.txt"), "a b\na\nb\n");
    broker =
        EmbeddedBroker.start(
            dir.resolve("kafka"),
            0,
            Map.of(
                "listener.security.protocol.map",
                    "CLIENT:SASL_PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms", "PLAIN",
                "listener.name.client.plain.sasl.jaas.config",
                    LOGIN + "user_job=\"broker-s3cret\";"));
    registry = EmbeddedRegistry.start(dir.resolve("registry"), 0);
    certificate = TestCertificate.create(dir.resolve("registry.p12"), "ip:127.0.0.1");
    front = FaultyRegistry.start(registry.url(), certificate.serverContext());
  }

  @AfterAll
  void stopCluster() {
    front.close();
    registry.close();
    broker.close();
  }

  @BeforeEach
  void configure() {
    front.require("Basic " + BASIC);
    deployment = new Deployment(broker.bootstrapServers(), front.url(), 1);
    set("security.protocol", "SASL_PLAINTEXT");
    set("sasl.mechanism", "PLAIN");
    set("sasl.jaas.config", LOGIN + "username=\"job\" password=\"broker-s3cret\";");
    set("schema.registry.ssl.truststore.location", certificate.store().toString());
    set("schema.registry.ssl.truststore.password", TestCertificate.PASSWORD);
    set("basic.auth.user.info", USER_INFO);
  }

  private void set(String key, String value) {
    deployment.settings().put(key, value);
  }

  @Test
  void everythingWorksWithCredentialsAndEvenDebugLogsHoldNone() {
    try (FaultyRegistry dead = FaultyRegistry.start(registry.url())) {
      dead.down();
      deployment.settings().remove("basic.auth.user.info");
      set(
          "schema.registry.url",
          (dead.url() + "," + front.url()).replace("//", "//" + USER_INFO + "@"));
      try (JobProcess job = deployment.startProcess(dir.resolve("works"), LOG)) {
        job.awaitLog(JobProcess.RUNNING);
        assertThat(dead.faults()).isPositive();

        set("schema.registry.url", front.url());
        set("bearer.auth.token", "token-s3cret");
        front.require("Bearer token-s3cret");
        deployment.cli("send", edges.toString(), "--hypergraph", "h", "--define").succeeded();
        // The job's own credentials are refused meanwhile, so it must wait.
        job.awaitLog("HTTP 401");

        deployment.settings().remove("bearer.auth.token");
        set("basic.auth.user.info", USER_INFO);
        front.require("Basic " + BASIC);
        assertThat(deployment.awaitAssignments(3)).hasSize(3);
        Cli watch = deployment.cli("watch", "assignments", "--from-beginning", "--max", "3");
        assertThat(watch.succeeded().rows()).hasSize(3);
        job.terminate();
        assertThat(job.log()).contains("DEBUG");
        assertNoSecret(job.log());
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      basic.auth.user.info                    | ann:wrong-s3cret                     | HTTP 401
      schema.registry.ssl.truststore.password | wrong-s3cret                         | schema.registry.ssl
      sasl.jaas.config                        | username=job password=wrong-s3cret;  | Authentication failed
      sasl.jaas.config                        | username=job password=two s3cret;    | sasl.jaas.config
      """)
  void aWrongSecretStopsTheJobWithAMessageThatLeavesItOut(
      String key, String value, String explanation, @TempDir Path own) {
    set(key, key.equals("sasl.jaas.config") ? LOGIN + value : value);
    set("coverstream.registry.wait.ms", "200");
    set("http.read.timeout.ms", "60000");
    try (JobProcess job = deployment.startProcess(own, LOG)) {
      assertThat(job.awaitExit()).isNotZero();
      assertThat(job.log().lines().filter(line -> line.startsWith("Error: ")))
          .singleElement()
          .asString()
          .contains(explanation);
      assertNoSecret(job.log());
    }
  }

  private static void assertNoSecret(String log) {
    assertThat(log.lines().filter(line -> line.contains(SECRET) || line.contains(BASIC))).isEmpty();
  }
}
