package io.coverstream.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.coverstream.testing.Deployment;
import io.coverstream.testing.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * {@code examples/postgres}, with real PostgreSQL, Connect, and Debezium's source and JDBC sink.
 * Its name keeps it out of {@code mvn verify}; {@code .ci/run-postgres} runs it.
 */
class PostgresRoundTrip {
  private static final int IDS = 1_500;

  /** Gives a line for each fault of the tables that the sink keeps. */
  private static final String FAULTS =
      """
      WITH live AS (SELECT site, id::text, array_remove(skills, NULL) AS skills FROM volunteers
                    WHERE cardinality(array_remove(skills, NULL)) > 0),
      held AS (SELECT hypergraph, color, count(DISTINCT skill) AS skills
               FROM members JOIN live ON (site, id) = (hypergraph, edge), unnest(skills) skill
               GROUP BY 1, 2)
      SELECT 'not in exactly one group: ' || id FROM live
        LEFT JOIN (members JOIN groups USING (hypergraph, color)) ON edge = id
        GROUP BY id, site HAVING count(edge) <> 1 OR min(hypergraph) <> site
      UNION ALL
      SELECT 'not a live row: ' || edge FROM members WHERE edge NOT IN (SELECT id FROM live)
      UNION ALL
      SELECT 'wrong group: ' || g::text FROM groups g LEFT JOIN held USING (hypergraph, color)
        WHERE complete <> (coalesce(skills, 0) = 3) OR "missingNodes" <> 3 - coalesce(skills, 0)
      LIMIT 10
      """;

  private final Random random = new Random(25);

  @TempDir Path dir;
  private Path example;

  @Test
  void theSinksTablesAreRightAfterThousandsOfChangesAndAKill() throws Exception {
    Path log = dir.resolve("run.log");
    ProcessBuilder builder = new ProcessBuilder("examples/postgres/run.sh");
    builder.environment().put("PGPORT", Integer.toString(Ports.free()));
    builder.environment().put("CONNECT_DIR", Program.installed("connect").toString());
    Process script = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      await()
          .atMost(Duration.ofMinutes(8))
          .until(() -> !script.isAlive() || Files.readString(log).contains("Ready."));
      Matcher logs =
          Pattern.compile("(?s)The logs are in (\\S+).*Ready").matcher(Files.readString(log));
      assertThat(logs.find()).as("the example started:%n%s", Files.readString(log)).isTrue();
      example = Path.of(logs.group(1));

      change(2_000);
      await().atMost(Deployment.PATIENCE).until(() -> count("members") > 5);
      change(500);
      long bridge = Long.parseLong(Files.readString(example.resolve("bridge.pid")).strip());
      ProcessHandle victim =
          script.descendants().filter(p -> p.pid() == bridge).findAny().orElseThrow();
      assertThat(victim.destroyForcibly()).isTrue();
      change(2_500);

      await()
          .atMost(Deployment.PATIENCE)
          .pollInterval(Duration.ofSeconds(2))
          .untilAsserted(() -> assertThat(sql(FAULTS)).isEmpty());
      assertThat(count("members")).isGreaterThan(500);
      assertThat(count("groups WHERE complete")).isGreaterThan(100);
      assertThat(sql("SELECT DISTINCT hypergraph FROM groups")).hasSize(6);
      assertThat(inExample("bin/coverstream", "verify"))
          .anyMatch(line -> line.contains("No violations."));

      sql("UPDATE groups SET complete = NOT complete WHERE (hypergraph, color) = ('north', 1)");
      assertThat(sql(FAULTS)).as("the query finds a fault").hasSize(1);
    } finally {
      script.destroy();
      script.waitFor();
    }
    assertThat(example).doesNotExist();
  }

  /** Makes so many changes, each in a transaction of its own. */
  private void change(int count) throws IOException, InterruptedException {
    sql(Stream.generate(this::statement).limit(count).collect(Collectors.joining(";\n")));
  }

  private String statement() {
    int id = random.nextInt(IDS);
    String site =
        List.of("north", "south", "east", "west", "Zürich", "a/b c").get(random.nextInt(6));
    String items =
        Stream.of("keys", "first-aid", "spanish", "NULL")
            .filter(skill -> random.nextInt(5) < 2)
            .collect(Collectors.joining(","));
    String skills = random.nextInt(20) == 0 ? "NULL" : "'{" + items + "}'";
    String where = " WHERE id = " + id;
    return switch (random.nextInt(10)) {
      case 0 -> "DELETE FROM volunteers" + where;
      case 1, 2 -> "UPDATE volunteers SET skills = " + skills + where;
      case 3 -> "UPDATE volunteers SET site = '" + site + "'" + where;
      case 4 -> "UPDATE volunteers SET phone = '" + random.nextInt(1000) + "'" + where;
      case 5 ->
          "UPDATE volunteers SET id = %1$d%2$s AND %1$d NOT IN (SELECT id FROM volunteers)"
              .formatted(random.nextInt(IDS), where);
      default ->
          "INSERT INTO volunteers VALUES (%d, '%s', %s) ON CONFLICT DO NOTHING"
              .formatted(id, site, skills);
    };
  }

  private int count(String rows) throws IOException, InterruptedException {
    return Integer.parseInt(sql("SELECT count(*) FROM " + rows).get(0));
  }

  private List<String> sql(String text) throws IOException, InterruptedException {
    Path file = Files.writeString(Files.createTempFile(dir, "query", ".sql"), text);
    return inExample("psql", "-qAt", "-v", "ON_ERROR_STOP=1", "-f", file.toString());
  }

  /** Runs a command with the addresses and the password that the script wrote. */
  private List<String> inExample(String... words) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of("bash", "-c", ". \"$0/env\" && exec \"$@\""));
    command.add(example.toString());
    command.addAll(List.of(words));
    return Program.run(dir, Map.of("PGCLIENTENCODING", "UTF8"), command.toArray(String[]::new));
  }
}
