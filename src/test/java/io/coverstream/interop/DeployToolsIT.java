package io.coverstream.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coverstream.local.EmbeddedRegistry;
import io.coverstream.testing.DeployFiles;
import io.coverstream.testing.Web;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The deployment files, checked by their own tools as far as those go without an engine. */
@Tag("interop")
class DeployToolsIT {
  @TempDir Path dir;

  @Test
  void composeAcceptsItsFileAndTheRegistrysHealthCheckPasses() throws Exception {
    JsonNode services =
        DeployFiles.parse(
                String.join(
                    "\n",
                    run("docker-compose", "--profile", "feed", "--profile", "bridge", "config")))
            .get(0)
            .get("services");

    assertThat(services.fieldNames())
        .toIterable()
        .containsOnly("kafka", "registry", "job", "feed", "bridge");
    try (EmbeddedRegistry registry = EmbeddedRegistry.start(dir.resolve("registry"), 0)) {
      String check =
          services
              .at("/registry/healthcheck/test/3")
              .asText()
              .replace("$$", "$")
              .replace("8081", "" + registry.port());
      run("bash", "-c", check);
      assertThatThrownBy(() -> run("bash", "-c", check.replace("/subjects", "/nothing")))
          .isInstanceOf(AssertionError.class);
    }
  }

  @Test
  void theAlertsPassTheirTestsAndEveryGrafanaQueryParses() throws Exception {
    String promtool = Program.installed("promtool").toString();
    ObjectNode rules = Web.JSON.createObjectNode();
    ArrayNode queries =
        rules.putArray("groups").addObject().put("name", "grafana").putArray("rules");
    for (String query :
        Web.JSON.readTree(new File("deploy/grafana/coverstream.json")).findValuesAsText("expr")) {
      queries
          .addObject()
          .put("record", "query" + queries.size())
          .put("expr", query.replaceAll("\\$__\\w+", "5m"));
    }
    Path asRules = Files.writeString(dir.resolve("grafana.yml"), rules.toString());

    assertThat(run(promtool, "test", "rules", "deploy/prometheus/alerts.test.yml"))
        .anyMatch(line -> line.contains("SUCCESS"));
    assertThat(run(promtool, "check", "rules", asRules.toString()))
        .anyMatch(line -> line.contains(queries.size() + " rules"));
    run(promtool, "check", "config", "--syntax-only", "deploy/prometheus/prometheus.yml");
  }

  @Test
  void theManifestsTheDockerfileAndTheApiDescriptionFitTheirSchemas() throws IOException {
    try (Stream<Path> files = Files.walk(DeployFiles.KUBERNETES)) {
      String manifests =
          files
              .map(Path::toString)
              .filter(name -> name.endsWith(".yaml") && !name.endsWith("kustomization.yaml"))
              .collect(Collectors.joining(" "));

      assertThat(NodeScript.run(dir, "schemas.mjs", Map.of("MANIFESTS", manifests)))
          .containsOnly(
              "StatefulSet",
              "Deployment",
              "Service",
              "PodDisruptionBudget",
              "ScaledObject",
              "Dockerfile",
              "OpenAPI");
    }
  }

  @Test
  void kustomizeRendersTheOverlayWithItsSettingsAndNoFixedReplicas() throws Exception {
    assumeTrue(
        !run("sh", "-c", "command -v kubectl || true").isEmpty(), "kubectl is not installed");
    Map<String, JsonNode> byKind = new HashMap<>();
    DeployFiles.parse(
            String.join("\n", run("kubectl", "kustomize", "deploy/kubernetes/autoscaling")))
        .forEach(resource -> byKind.put(resource.get("kind").asText(), resource));

    assertThat(byKind)
        .containsOnlyKeys(
            "ConfigMap", "Service", "StatefulSet", "PodDisruptionBudget", "ScaledObject");
    assertThat(byKind.get("StatefulSet").get("spec").has("replicas")).isFalse();
    assertThat(byKind.get("StatefulSet").findValue("configMapRef").get("name"))
        .isEqualTo(byKind.get("ConfigMap").at("/metadata/name"));
  }

  @Test
  void theBuildArgumentTurnsOnTheConfluentProfileAndNeedsItsRepository() throws Exception {
    // Prints Maven's arguments in the place of a build.
    String step =
        "mvn() { echo \"$@\"; }; "
            + DeployFiles.docker("RUN").get(0).replaceFirst("--mount=\\S+", "");

    assertThat(run("sh", "-c", "CONFLUENT=false; " + step))
        .singleElement()
        .asString()
        .doesNotContain("confluent");
    assertThat(run("sh", "-c", "CONFLUENT=true CONFLUENT_REPOSITORY=file:/r; " + step))
        .singleElement()
        .asString()
        .contains("-Pconfluent --settings confluent-settings.xml");
    assertThatThrownBy(() -> run("sh", "-c", "CONFLUENT=true; " + step))
        .hasMessageContaining("CONFLUENT_REPOSITORY");
  }

  private List<String> run(String... command) throws IOException, InterruptedException {
    return Program.run(dir, Map.of(), command);
  }
}
