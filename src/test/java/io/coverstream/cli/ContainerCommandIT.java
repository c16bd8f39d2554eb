package io.coverstream.cli;

import static io.coverstream.testing.DeployFiles.COMPOSE;
import static io.coverstream.testing.DeployFiles.docker;
import static io.coverstream.testing.DeployFiles.found;
import static io.coverstream.testing.DeployFiles.text;
import static io.coverstream.testing.DeployFiles.yaml;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.testing.DeployFiles;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.JobProcess;
import io.coverstream.testing.Web;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Starts the jar with a container's own command and environment. Only what belongs to the place is
 * replaced: paths, addresses, topic names and the number of replicas. {@code ImageIT} runs the
 * image itself; this needs no engine, so every build has it.
 */
class ContainerCommandIT {
  private static final String JAR_IN_IMAGE = "/opt/coverstream/coverstream.jar";
  private final Deployment cluster = new Deployment(2);
  private final Map<String, String> environment = DeployFiles.variables(docker("ENV"));

  @TempDir Path dir;

  @Test
  void underComposeTheFeedMakesCoversAndEveryMetricThatIsNamedExists() throws Exception {
    JsonNode compose = yaml(COMPOSE);
    compose
        .at("/x-coverstream/environment")
        .properties()
        .forEach(
            variable ->
                environment.put(
                    variable.getKey(),
                    variable.getValue().asText().replaceFirst("^\\$\\{\\w+:-}$", "")));
    try (JobProcess job = start(words(docker("CMD").get(0)))) {
      Web web = connect(job, "");
      assertThat(web.get(found("(/health/\\w+)", docker("HEALTHCHECK").get(0)).get(0)).statusCode())
          .isEqualTo(200);

      runInShell(compose.at("/services/feed/command/0").asText());

      assertThat(web.awaitEdges("sensors", 10_000).get("covers").asInt()).isPositive();
      String queries =
          Stream.of("deploy/prometheus/alerts.yml", "deploy/grafana/coverstream.json")
              .flatMap(file -> yaml(Path.of(file)).findValuesAsText("expr").stream())
              .collect(Collectors.joining("\n"));
      String scraped =
          web.get(
                  yaml(Path.of("deploy/prometheus/prometheus.yml"))
                      .findValue("metrics_path")
                      .asText())
              .body();
      List<String> served = found("(?m)^([a-z_]+)[{ ]", scraped);
      assertThat(found("\\b((?:coverstream|kafka|jvm|process)_\\w+)", queries))
          .hasSizeGreaterThan(15)
          .isSubsetOf(served);
      assertThat(found("`(coverstream_\\w+)`", text(Path.of("docs/http.md"))))
          .hasSameElementsAs(found("# TYPE (coverstream_\\w+)", scraped));
      for (String matcher : found("((?:client_id|state|area)=~?\"[^\"]+\")", queries)) {
        assertThat(scraped).containsPattern(matcher.replace("=~", "="));
      }
      assertThat(job.terminate()).isZero();
    }
  }

  @Test
  void underKubernetesEveryProbePassesWithoutTheTokenAndTheManualsCommandsWork() throws Exception {
    JsonNode container = DeployFiles.pod().at("/containers/0");
    environment.putAll(DeployFiles.podVariables(container, "coverstream-0", "from-cluster"));
    environment.replace("COVERSTREAM_REPLICATION_FACTOR", "1");
    try (JobProcess job = start(words(container.get("args").toString()))) {
      Web web = connect(job, "from-cluster");
      Web kubelet = new Web(web.url(), "");

      assertThat(container.findValues("httpGet"))
          .hasSize(3)
          .allMatch(probe -> kubelet.get(probe.get("path").asText()).statusCode() == 200);
      assertThat(kubelet.get("/api/hypergraphs").statusCode()).isEqualTo(401);
      assertThat(web.read("/api/hypergraphs").get("hypergraphs")).isEmpty();
      Files.writeString(dir.resolve("workers.csv"), "id,skills\nann,keys;first-aid\nbo,spanish\n");
      List<String> commands =
          found("kubectl .* exec .* -- (coverstream .*)", text(Path.of("docs/deployment.md")));
      assertThat(commands).hasSize(3);
      environment.put("COVERSTREAM_HTTP_PORT", web.url().replaceFirst(".*:", ""));
      for (String command : commands) {
        runInShell(command);
      }
      assertThat(web.awaitEdges("shifts", 2).get("covers").asInt()).isOne();
      assertThat(job.terminate()).isZero();
    }
  }

  private JobProcess start(List<String> args) {
    List<String> entry = words(docker("ENTRYPOINT").get(0));
    assertThat(entry).startsWith("java").endsWith("-jar", JAR_IN_IMAGE);
    assertThat(docker("COPY"))
        .contains(
            "--from=build /build/target/" + JobProcess.JAR.getFileName() + " " + JAR_IN_IMAGE);
    assertThat(environment)
        .containsKeys("COVERSTREAM_BOOTSTRAP_SERVERS", "COVERSTREAM_SCHEMA_REGISTRY_URL");
    environment.putAll(cluster.variables());
    environment.replace("COVERSTREAM_HTTP_HOST", "127.0.0.1");
    environment.replace("COVERSTREAM_STATE_DIR", dir + environment.get("COVERSTREAM_STATE_DIR"));
    return JobProcess.start(dir, entry.subList(1, entry.size() - 2), environment, args);
  }

  private static Web connect(JobProcess job, String token) {
    job.awaitLog(JobProcess.RUNNING);
    Web web = new Web(job.awaitLog("Serving HTTP at (\\S+)/"), token);
    web.awaitBody("/health/ready", body -> body.get("ready").asBoolean());
    return web;
  }

  private void runInShell(String command) throws IOException, InterruptedException {
    Path log = dir.resolve("feed.log");
    assertThat(docker("COPY"))
        .contains("--chmod=755 deploy/coverstream /usr/local/bin/coverstream");
    Path script = Files.createDirectories(dir.resolve("bin")).resolve("coverstream");
    Files.writeString(
        script,
        text(Path.of("deploy/coverstream"))
            .replace(JAR_IN_IMAGE, "'" + JobProcess.JAR.toAbsolutePath() + "'"));
    assertThat(script.toFile().setExecutable(true)).isTrue();
    ProcessBuilder shell = new ProcessBuilder("sh", "-c", command).directory(dir.toFile());
    shell
        .environment()
        .merge(
            "PATH",
            script.getParent() + ":" + Path.of(JobProcess.JAVA).getParent(),
            (rest, ours) -> ours + ":" + rest);
    shell.environment().putAll(environment);
    int status = shell.redirectErrorStream(true).redirectOutput(log.toFile()).start().waitFor();
    assertThat(status).as(text(log)).isZero();
  }

  private static List<String> words(String array) {
    return found("\"([^\"]+)\"", array);
  }
}
