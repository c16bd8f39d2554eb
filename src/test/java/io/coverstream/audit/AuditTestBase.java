package io.coverstream.audit;

import io.coverstream.avro.Hypergraph;
import io.coverstream.local.EmbeddedRegistry;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** Gives a test class a registry, and one small run of the job. */
abstract class AuditTestBase {
  static final String DEFINITIONS = Recording.TOPICS.hypergraphs();
  static final String EDGES = Recording.TOPICS.hyperedges();
  static final String ASSIGNMENTS = Recording.TOPICS.assignments();
  static final String COVERS = Recording.TOPICS.covers();
  static final String DEAD_LETTERS = Recording.TOPICS.deadLetters();

  private static EmbeddedRegistry registry;
  private static Recording small;

  /** Offsets 0 to 7 are the same in the edges and the assignments. */
  @BeforeAll
  static void recordSmallRun(@TempDir Path dir) {
    registry = EmbeddedRegistry.start(dir.resolve("registry"), 0);
    small =
        blank()
            .play(
                dir.resolve("state"),
                run -> {
                  run.define("h", greedy("a", "b", "c"));
                  run.send("h", "e1", "a", "b");
                  run.send("h", "e2", "a"); // Spare.
                  run.send("h", "e3", "c"); // Completes color 1.
                  run.send("h", "e4", "b", "c");
                  run.send("h", "e5", "a"); // Completes color 2.
                  run.send("h", "e1", "b", "a"); // A duplicate.
                  run.send("h", "e6", "a", "b", "c"); // Completes color 3.
                  run.send("h", null, "a");
                  run.send("h", "e8", "z"); // A dead letter.
                });
  }

  @AfterAll
  static void stopRegistry() {
    registry.close();
  }

  static Recording blank() {
    return new Recording(
        Map.of("schema.registry.url", registry.url(), "bootstrap.servers", "unused.invalid:1"));
  }

  static Recording smallRun() {
    return small.copy();
  }

  static Hypergraph greedy(String... nodes) {
    return new Hypergraph(List.of(nodes), null, "greedy", null, null, null, false);
  }

  static String textOf(AuditReport report) {
    StringWriter text = new StringWriter();
    report.print(new PrintWriter(text));
    return text.toString();
  }
}
