package io.coverstream.http.query;

import static io.coverstream.testing.ServedJob.edge;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.avro.Hyperedge;
import io.coverstream.core.Assignment;
import io.coverstream.files.generate.Generators;
import io.coverstream.testing.Cli;
import io.coverstream.testing.ServedJob;
import io.coverstream.testing.Web;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the API says to do, done as a user would; and the list of covers. */
class AdviceIT extends WithTwoInstances {
  @Test
  void sendingTheWantedEdgesMakesThePromisedCovers() {
    first.define("follow", "guarded", 30);
    first.send("follow", ServedJob.edgesOf(Generators.skewed(30, 2_000, 5, 1)));
    long before = first.web().awaitEdges("follow", 2_000).get("covers").asLong();
    JsonNode wanted = read("/follow/wanted");
    String[] nodes = wanted.get("nodes").findValuesAsText("name").toArray(String[]::new);
    int edges = wanted.get("edges").asInt();

    first.send("follow", Collections.nCopies(edges, edge(null, nodes)));

    assertThat(wanted.get("message").asText()).contains(nodes).contains(edges + " more edge");
    assertThat(first.web().awaitEdges("follow", 2_000 + edges).get("covers").asLong() - before)
        .isPositive()
        .isEqualTo(wanted.get("covers").asLong());
  }

  @Test
  void theCommandsOfTheRemediesWorkWhenPastedWhateverTheNames() throws Exception {
    String id = "-it's $rare";
    first.define(id, "guarded", "a", "b", "-x `y`\n");
    first.send(id, Collections.nCopies(5, edge(null, "a", "b")));
    first.web().awaitEdges(id, 5);
    JsonNode remedies = read("/" + Web.segment(id) + "/wanted").get("remedies");
    assertThat(remedies.findValuesAsText("code")).containsExactly("retire", "tolerance");

    paste(remedies.at("/1/command").asText());
    first.send(id + "-tolerance-1", Collections.nCopies(5, edge(null, "a", "b")));
    paste(remedies.at("/0/command").asText());

    assertThat(first.web().awaitEdges(id + "-tolerance-1", 5).get("covers").asInt())
        .isEqualTo(remedies.at("/1/bound").asInt())
        .isEqualTo(5);
    assertThat(remedies.at("/0/covers").asInt()).isPositive();
    first
        .web()
        .awaitBody(
            BASE + "/" + Web.segment(id),
            body -> body.get("covers").equals(remedies.at("/0/covers")));
  }

  @Test
  void thePagesOfCoversAndTheCsvListEveryMemberOnce() {
    List<String> expected =
        ASSIGNED.stream()
            .filter(a -> a.newNodes() > 0 && HELD.get(a.color()).size() == 20)
            .sorted(Comparator.comparing(Assignment::color))
            .map(a -> "e" + a.sequence() + "," + a.color())
            .toList();

    assertThat(paged("field", 3)).isNotEmpty().isEqualTo(expected);
    for (ServedJob instance : List.of(first, second)) {
      assertThat(instance.web().get(BASE + "/field/covers.csv").body().lines())
          .isEqualTo(Stream.concat(Stream.of("edge,color"), expected.stream()).toList());
    }
  }

  @Test
  void theMembersAreEveryRememberedEdgeOnceWithTheSpareOnes() {
    first.define("all", "greedy", "a", "b");
    List<String> expected =
        new ArrayList<>(List.of("edge,color,complete", "a,1,true", "b,1,true", "#3,2,false"));
    List<Hyperedge> edges =
        new ArrayList<>(List.of(edge("a", "a"), edge("b", "b"), edge(null, "a")));
    // Enough long ids for a checkpoint: some with a row for their stem, and some in the index.
    for (int i = 0; i < 12_000; i++) {
      String id = "x".repeat(200) + i + (i % 2 == 0 ? "" : "y");
      edges.add(edge(id, "a"));
      expected.add(id + ",2,false");
    }
    first.send("all", edges);
    first.web().awaitEdges("all", edges.size());

    for (ServedJob instance : List.of(first, second)) {
      HttpResponse<String> csv = instance.web().get(BASE + "/all/members.csv");
      assertThat(csv.body().lines().sorted().toList())
          .isEqualTo(expected.stream().sorted().toList());
      assertThat(csv.headers().firstValue("Content-Disposition"))
          .contains("attachment; filename=members.csv");
    }
    assertThat(read("/all/members?limit=1").get("next").asText()).isEqualTo("1:2");
    assertThat(read("/all/members?limit=2&after=1:2").findValuesAsText("edge"))
        .containsExactly("b", "#3");
  }

  @Test
  void aCoverThatIsLongerThanAPageGoesOnInTheNext() {
    first.define("long", "greedy", 10_005);
    first.send(
        "long", IntStream.rangeClosed(1, 10_005).mapToObj(i -> edge("e" + i, "" + i)).toList());
    first.web().awaitEdges("long", 10_005);

    assertThat(read("/long/covers").get("next").asText()).isEqualTo("1:10000");
    assertThat(paged("long", 1))
        .isEqualTo(IntStream.rangeClosed(1, 10_005).mapToObj(i -> "e" + i + ",1").toList());
  }

  @Test
  void theCsvHoldsNoFormula() {
    first.define("sheet", "greedy", "a");
    first.send("sheet", List.of(edge("=1+1", "a"), edge("x;@y,\"z\"", "a")));
    first.web().awaitEdges("sheet", 2);

    HttpResponse<String> csv = first.web().get(BASE + "/sheet/covers.csv");

    assertThat(csv.body()).isEqualTo("edge,color\n'=1+1,1\n\"x;@y,\"\"z\"\"\",2\n");
    assertThat(csv.headers().firstValue("Content-Disposition"))
        .contains("attachment; filename=covers.csv");
  }

  private static List<String> paged(String id, int limit) {
    List<String> rows = new ArrayList<>();
    for (String after = "0"; after != null; ) {
      JsonNode page = read("/" + id + "/covers?limit=" + limit + "&after=" + after);
      for (JsonNode cover : page.get("covers")) {
        cover.get("edgeIds").forEach(edge -> rows.add(edge.asText() + "," + cover.get("color")));
      }
      after = page.get("next").textValue();
    }
    return rows;
  }

  /** Has a shell split the command into words, and runs those against the test's cluster. */
  private static void paste(String command) throws IOException {
    Process shell =
        new ProcessBuilder("bash", "-c", "coverstream() { printf '%s\\0' \"$@\"; }; " + command)
            .start();
    List<String> words =
        List.of(new String(shell.getInputStream().readAllBytes(), UTF_8).split("\0", -1));
    List<String> args = cluster.command(words.get(0));
    args.addAll(words.subList(1, words.size() - 1));
    Cli.run(args).succeeded();
  }
}
