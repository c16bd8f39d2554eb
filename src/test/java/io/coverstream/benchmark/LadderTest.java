package io.coverstream.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.coverstream.core.Coloring;
import io.coverstream.core.Policy;
import io.coverstream.offline.InMemoryHypergraph;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LadderTest {
  private static final String HEADER = "band,file,least_degree,first_edges,best_offline\n";

  @TempDir Path directory;

  @Test
  void theDefaultPolicyBeatsDetInEveryBandAndIsNeverFarBelowIt() throws IOException {
    Path ladder = Path.of("../shared/ladder");
    assumeTrue(Files.isDirectory(ladder), "../shared is absent");
    Map<String, Object> result = new HashMap<>();
    Ladder.measurePolicies(ladder, result);

    for (String band : List.of("staff", "small", "medium", "large", "uniform")) {
      assertThat((double) result.get(band + " guarded"))
          .as(band)
          .isGreaterThan((double) result.get(band + " det"));
    }
    assertThat(result).containsEntry("cases far below det", List.of());
    assertThat((double) result.get("all guarded")).isGreaterThanOrEqualTo(0.792);
  }

  @Test
  void detMakesExactlyTheReferenceCountsOnThePublicStreams() throws IOException {
    Path streams = Path.of("../shared/streams");
    assumeTrue(Files.isDirectory(streams), "../shared is absent");
    for (String row :
        Files.readAllLines(streams.resolve("reference.csv")).stream().skip(1).toList()) {
      String[] cells = row.split(",", -1);
      Coloring det = Coloring.ofNodeCount(Integer.parseInt(cells[1])).policy(Policy.DET).build();
      Files.readAllLines(streams.resolve(cells[0] + ".txt"))
          .forEach(line -> det.color(List.of(line.trim().split(" ", -1))));
      assertThat(det.covers()).as(cells[0]).isEqualTo(Long.parseLong(cells[5]));
    }
  }

  @Test
  void aCaseIsTheFirstEdgesLessTheirScarceNodes() throws IOException {
    Files.writeString(directory.resolve("e.txt"), "a b\nc\nb a a\nc\n");
    InMemoryHypergraph hypergraph = read("small,e.txt,2,3,2\n").get(0).load();

    assertThat(List.of(hypergraph.nodeCount(), hypergraph.edgeCount(), hypergraph.minDegree()))
        .containsExactly(2, 2, 2);
  }

  @Test
  void aBadRowIsNamed() {
    assertThatThrownBy(() -> read("small,e.txt,2,,2\nsmall,e.txt,two,,2\n"))
        .hasMessageContaining("reference.csv, line 3");
  }

  private List<LadderCase> read(String rows) throws IOException {
    Path ladder = Files.createDirectory(directory.resolve("ladder"));
    Files.writeString(ladder.resolve("reference.csv"), HEADER + rows);
    return LadderCase.readAll(ladder);
  }
}
