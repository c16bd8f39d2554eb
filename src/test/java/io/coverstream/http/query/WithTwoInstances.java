package io.coverstream.http.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.core.Assignment;
import io.coverstream.core.Policy;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.files.generate.Generator;
import io.coverstream.files.generate.Generators;
import io.coverstream.settings.Setting;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.ServedJob;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** Two instances with a token, and one hypergraph whose every color is known. */
abstract class WithTwoInstances {
  static final String BASE = "/api/hypergraphs";
  static final int PARTITIONS = 4;
  static final Generator FIELD = Generators.sensorField(20, 300, 5, 3);

  @TempDir static Path dir;
  static Deployment cluster;
  static ServedJob first;
  static ServedJob second;

  /** The field as the core alone colors it, with each color's nodes counted apart from it. */
  static final Engine CORE = new Engine(20, PolicySettings.of(Policy.GUARDED));

  static final List<Assignment> ASSIGNED = new ArrayList<>();
  static final Map<Long, Set<String>> HELD = new TreeMap<>();

  static {
    for (int[] nodes : FIELD) {
      Assignment assigned = CORE.color(nodes, Engine.normalize(nodes, nodes.length));
      ASSIGNED.add(assigned);
      Arrays.stream(nodes)
          .forEach(
              node ->
                  HELD.computeIfAbsent(assigned.color(), color -> new TreeSet<>())
                      .add("" + (node + 1)));
    }
  }

  @BeforeAll
  static void start() {
    cluster = new Deployment(PARTITIONS);
    cluster.settings().put(Setting.HTTP_TOKEN.key(), "open-sesame");
    first = ServedJob.start(cluster, dir.resolve("first"));
    second = ServedJob.start(cluster, dir.resolve("second"));
    await()
        .atMost(Deployment.PATIENCE)
        .until(() -> first.partitions().size() == 2 && second.partitions().size() == 2);
    for (ServedJob each : List.of(first, second)) {
      each.web().awaitBody("/health/ready", body -> body.get("ready").asBoolean());
    }
    first.define("field", "guarded", 20);
    first.send("field", ServedJob.edgesOf(FIELD));
    first.web().awaitEdges("field", 300);
    second.web().awaitEdges("field", 300);
  }

  @AfterAll
  static void stop() {
    first.close();
    second.close();
  }

  /** Reads from both instances, so that one of them has to ask the other. */
  static JsonNode read(String path) {
    JsonNode answer = first.web().read(BASE + path);
    assertThat(second.web().read(BASE + path)).isEqualTo(answer);
    return answer;
  }
}
