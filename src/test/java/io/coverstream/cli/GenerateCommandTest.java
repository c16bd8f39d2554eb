package io.coverstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GenerateCommandTest {
  @Test
  void printsOneEdgeALineWithNodesFromOne() {
    assertThat(Cli.run("generate", "star", "--nodes", "3", "--copies", "1").succeeded().out())
        .isEqualTo("1 3\n2 3\n1 2\n1 2\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sensors", "sweep", "uniform", "skewed", "late-node"})
  void printsAsManyEdgesAsAsked(String kind) {
    assertThat(Cli.run("generate", kind, "--nodes", "5", "--edges", "42").succeeded().out())
        .hasLineCount(42)
        .matches("([1-5]( [1-5])*\n)+");
  }

  @ParameterizedTest
  @CsvSource({
    "spiral, unknown kind 'spiral'",
    "uniform --nodes 0, nodes must be from 1",
    "uniform --nodes 5 --size 6, the size of an edge must be from 1 to 5",
    "sweep --edges -1, edges must be from 1",
    "planted --edges 5, --edges does not apply to planted"
  })
  void badUsageNamesItsCauseAndPrintsNoEdge(String arguments, String cause) {
    Cli result = Cli.run(("generate " + arguments).split(" ", -1));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(cause);
    assertThat(result.out()).isEmpty();
  }
}
