package io.coverstream.cli;

import static io.coverstream.testing.DeployFiles.COMPOSE;
import static io.coverstream.testing.DeployFiles.KUBERNETES;
import static io.coverstream.testing.DeployFiles.docker;
import static io.coverstream.testing.DeployFiles.found;
import static io.coverstream.testing.DeployFiles.pod;
import static io.coverstream.testing.DeployFiles.text;
import static io.coverstream.testing.DeployFiles.yaml;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.cli.options.SettingSources;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.testing.DeployFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.utils.internals.AppInfoParser;
import org.apache.kafka.streams.StreamsConfig;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** The deployment files agree with the product and with each other. */
class DeployFilesTest {
  private static final int PORT = (int) Setting.HTTP_PORT.number(Map.of(), 1, 65_535);

  @Test
  void everyVariableIsASetting() throws IOException {
    Set<String> known = new HashSet<>(StreamsConfig.configDef().names());
    known.addAll(ConsumerConfig.configNames());
    known.addAll(
        List.of("schema.registry.url", "basic.auth.credentials.source", "basic.auth.user.info"));
    Arrays.stream(Setting.values()).map(Setting::key).forEach(known::add);

    assertThat(found("(COVERSTREAM_\\w+)", everything() + text(Path.of("docs/deployment.md"))))
        .hasSizeGreaterThan(8)
        .map(SettingSources::keyOf)
        .isSubsetOf(known);
  }

  @Test
  void everyFileNamesTheJobsOwnPortGroupAndTopic() {
    JsonNode scaler = yaml(KUBERNETES.resolve("autoscaling/scaled-object.yaml")).get("spec");

    assertThat(docker("EXPOSE")).containsExactly("" + PORT);
    assertThat(docker("ENV")).contains("COVERSTREAM_HTTP_PORT=" + PORT);
    assertThat(yaml(COMPOSE).at("/services/job/ports/0").asText()).endsWith(":" + PORT);
    assertThat(pod().at("/containers/0/ports/0/containerPort").asInt()).isEqualTo(PORT);
    assertThat(pod().findValuesAsText("port"))
        .containsOnly(pod().at("/containers/0/ports/0/name").asText());
    assertThat(found("targetPort: (.*)", text(KUBERNETES.resolve("base/services.yaml"))))
        .containsExactly(pod().findValue("port").asText());
    assertThat(scaler.findValue("consumerGroup").asText())
        .isEqualTo(Settings.parse(Map.of()).applicationId());
    assertThat(scaler.findValue("topic").asText())
        .isEqualTo(Settings.parse(Map.of()).topics().hyperedges());
    assertThat(scaler.get("maxReplicaCount").asText()).isEqualTo(Setting.PARTITIONS.text(Map.of()));
  }

  @Test
  void composePublishesOnLoopbackOnlyAndItsServicesFindEachOther() {
    JsonNode compose = yaml(COMPOSE);
    JsonNode job = compose.at("/x-coverstream/environment");

    assertThat(compose.findValues("ports"))
        .hasSize(3)
        .allMatch(ports -> ports.size() == 1 && ports.get(0).asText().startsWith("127.0.0.1:"));
    assertThat(compose.findValue("KAFKA_ADVERTISED_LISTENERS").asText().split(","))
        .contains("NETWORK://" + job.get("COVERSTREAM_BOOTSTRAP_SERVERS").asText());
    assertThat(job.get("COVERSTREAM_SCHEMA_REGISTRY_URL").asText())
        .isEqualTo(
            compose.findValue("SCHEMA_REGISTRY_LISTENERS").asText().replace("0.0.0.0", "registry"));
  }

  @Test
  void imagesArePinnedAndTheJobIsNotRootAndKeepsItsStateOnItsVolume() {
    String volume = docker("VOLUME").get(0);
    Map<String, String> defaults =
        DeployFiles.variables(docker("ARG").stream().filter(arg -> arg.contains("=")).toList());

    assertThat(
            Stream.concat(
                docker("FROM").stream().map(from -> defaults.get(found("^\\$(\\w+)", from).get(0))),
                yaml(COMPOSE).findValuesAsText("image").stream()))
        .hasSize(4)
        .allMatch(
            image -> image.matches("[\\w/-]+:\\d+\\.\\d+\\.\\d+.*") && !image.contains("alpine"));
    assertThat(pod().findValue("image").asText())
        .endsWith(":" + found("<version>(.*)<", text(Path.of("pom.xml"))).get(0));
    assertThat(docker("USER"))
        .containsExactly(pod().findValue("runAsUser").asText())
        .doesNotContain("0");
    assertThat(DeployFiles.variables(docker("ENV")).get("COVERSTREAM_STATE_DIR"))
        .startsWith(volume + "/");
    assertThat(pod().findValuesAsText("mountPath")).contains(volume);
    assertThat(yaml(COMPOSE).at("/services/job/volumes/0").asText()).endsWith(":" + volume);
  }

  @Test
  void whatTheImageCopiesExistsAndIsNotIgnored() throws IOException {
    assertThat(docker("COPY"))
        .filteredOn(copy -> !copy.startsWith("--from"))
        .map(copy -> copy.replaceFirst("^--chmod=\\S+ ", "").split(" ", 2)[0])
        .allMatch(source -> Files.exists(Path.of(source)))
        .map(source -> "!" + source)
        .isSubsetOf(Files.readAllLines(Path.of(".dockerignore")));
  }

  @Test
  void composeRunsTheKafkaVersionThatTheTestsRun() {
    assertThat(yaml(COMPOSE).at("/services/kafka/image").asText())
        .isEqualTo("apache/kafka:" + AppInfoParser.getVersion());
  }

  @Test
  void podsGetNoVariablesFromTheirOwnServices() {
    assertThat(pod().path("enableServiceLinks").asBoolean(true)).isFalse();
  }

  @Test
  void theBridgeHasOneValidCommandAndTheJobsImageAndProbes() {
    JsonNode bridge = yaml(KUBERNETES.resolve("bridge/deployment.yaml")).at("/spec/template");
    JsonNode container = bridge.at("/spec/containers/0");
    String[] args =
        container.get("args").valueStream().map(JsonNode::asText).toArray(String[]::new);

    assertThat(new CommandLine(Main.class).parseArgs(args).subcommand().commandSpec().name())
        .isEqualTo("bridge");
    assertThat(yaml(COMPOSE).at("/services/bridge/command")).isEqualTo(container.get("args"));
    for (String same : List.of("image", "ports", "envFrom", "livenessProbe", "readinessProbe")) {
      assertThat(container.get(same)).isEqualTo(pod().at("/containers/0/" + same));
    }
    assertThat(bridge.at("/spec/enableServiceLinks").asBoolean(true)).isFalse();
    assertThat(bridge.at("/metadata/labels"))
        .as("the job's Services must not send queries to a bridge")
        .isEqualTo(yaml(KUBERNETES.resolve("bridge/service.yaml")).at("/spec/selector"))
        .isNotEqualTo(yaml(KUBERNETES.resolve("base/services.yaml")).at("/spec/selector"));
  }

  @Test
  void everyAlertHasATestAndSaysWhatToDo() {
    List<String> alerts = yaml(Path.of("deploy/prometheus/alerts.yml")).findValuesAsText("alert");

    assertThat(yaml(Path.of("deploy/prometheus/alerts.test.yml")).findValuesAsText("alertname"))
        .hasSameElementsAs(alerts);
    assertThat(found("\\| `(Coverstream\\w+)`", text(Path.of("docs/deployment.md"))))
        .isEqualTo(alerts);
  }

  private static String everything() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("deploy"))) {
      return Stream.concat(Stream.of(COMPOSE), files.filter(Files::isRegularFile))
          .map(DeployFiles::text)
          .collect(Collectors.joining("\n"));
    }
  }
}
