package io.coverstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.coverstream.core.Policy;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.testing.Cli;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ColorCommandTest {
  @TempDir Path directory;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text);
  }

  private static Cli color(Object... args) {
    return Cli.run(
        Stream.concat(Stream.of("color"), Stream.of(args)).map(String::valueOf).toList());
  }

  static List<JsonNode> json(Cli result) throws IOException {
    return new ObjectMapper()
        .readerFor(JsonNode.class)
        .<JsonNode>readValues(result.out())
        .readAll();
  }

  @Test
  void itPrintsAnAssignmentForEachEdgeAndSaysHowItRead() throws IOException {
    Cli result = color(file("e.txt", "a b\na\nc\na b c\n"), "--policy", "greedy");
    assertThat(result.out())
        .isEqualTo(
            "edge,color,sequence,newNodes,missingNodes\n1,1,1,2,1\n2,1,2,0,1\n3,1,3,1,0\n4,2,4,3,0\n");
    assertThat(result.err())
        .contains(
            "as lines (UTF-8): 3 nodes, 4 edges", "greedy made 2 covers", "Spare edges: 1 of 4");
  }

  @ParameterizedTest
  @EnumSource
  void itsColorsAreTheCoresWhateverOrderTheNodesAppearIn(Policy policy) throws IOException {
    Random random = new Random(1);
    List<int[]> edges = Stream.generate(() -> random.ints(4, 0, 12).toArray()).limit(300).toList();
    String text =
        edges.stream()
            .map(e -> Arrays.stream(e).mapToObj(n -> "" + (n + 1)).collect(Collectors.joining(" ")))
            .collect(Collectors.joining("\n"));
    long minDegree =
        IntStream.range(0, 12)
            .mapToLong(
                n -> edges.stream().filter(e -> Arrays.stream(e).anyMatch(m -> m == n)).count())
            .min()
            .orElseThrow();
    Engine engine =
        new Engine(
            12, new PolicySettings(policy, 0, 0, policy == Policy.KNOWN_DEGREE ? minDegree : 0));
    assertThat(
            json(color(file("e.txt", text), "--json", "--policy", policy)).stream()
                .map(row -> row.get("color").asLong()))
        .containsExactlyElementsOf(
            edges.stream()
                .map(e -> engine.color(e, Engine.normalize(e, e.length)).color())
                .toList());
  }

  @Test
  void coversListTheEdgesThatAddedANode() throws IOException {
    Path edges = file("e.csv", "id,nodes\n=1+1,a b\nspare,a\nx,c\ny,a\n");
    color(edges, "--policy", "greedy", "--covers", directory.resolve("c.csv"));
    color(edges, "--policy", "greedy", "--covers", directory.resolve("c.jsonl"));
    assertThat(directory.resolve("c.csv")).hasContent("edge,color,ordinal\n'=1+1,1,1\nx,1,1");
    assertThat(directory.resolve("c.jsonl"))
        .hasContent("{\"color\":1,\"ordinal\":1,\"sequence\":3,\"edgeIds\":[\"=1+1\",\"x\"]}");
  }

  @Test
  void theSummaryCountsEachEdgeInOnePlace() throws IOException {
    assertThat(color(file("e.txt", "a b\na\nc\na\nb\nb\nb\n"), "--policy", "greedy").err())
        .contains("Edges in covers: 2. In unfinished colors: 2. Spare edges: 3 of 7.");
  }

  @Test
  void offlineItWritesTheBestCoversAndMarksTheOtherEdges() throws IOException {
    Path covers = directory.resolve("c.csv");
    Cli result = color(file("e.txt", "a b\nc\na b c\na\n"), "--offline", "--covers", covers);
    assertThat(result.out())
        .isEqualTo(
            "edge,color,sequence,newNodes,missingNodes\n1,1,1,2,1\n2,1,2,1,0\n3,2,3,3,0\n4,0,4,0,3\n");
    assertThat(covers).hasContent("edge,color,ordinal\n1,1,1\n2,1,1\n3,2,2");
    assertThat(result.err())
        .contains("search made 2 covers", "δ = 2", "in covers: 3. In no cover: 1. Spare edges: 0");
  }

  @ParameterizedTest
  @CsvSource({"2, 2, false", "9, 4, true"})
  void offlineATargetSpreadsEveryEdgeOverTheCovers(int target, int covers, boolean missed)
      throws IOException {
    Path edges = file("e.txt", "a\n".repeat(8) + "b\n".repeat(4));
    Cli result = color(edges, "--offline", "--json", "--target-covers", target);
    assertThat(
            json(result).stream()
                .collect(
                    Collectors.groupingBy(row -> row.get("color").asInt(), Collectors.counting())))
        .hasSize(covers)
        .doesNotContainKey(0)
        .allSatisfy((color, size) -> assertThat(size).isEqualTo(12 / covers));
    assertThat(result.err()).contains("made " + covers + " covers");
    assertThat(result.err().contains("fewer than --target-covers")).isEqualTo(missed);
  }

  @Test
  void offlineANodeThatNeverOccursLeavesEveryEdgeInNoCover() throws IOException {
    Cli result = color(file("e.hgr", "1 2\n1\n"), "--offline", "--target-covers", 3);
    assertThat(result.succeeded().out()).endsWith("\n1,0,1,0,2\n");
    assertThat(color(file("e.json", "{\"incidences\": []}"), "--offline").status()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "--policy=det,--policy does not apply to --offline",
    "--search-seconds=-1,must be from 0",
    "--target-covers=-1,must be from 1"
  })
  void offlineABadFlagIsNamed(String flag, String message) throws IOException {
    Cli result = color(file("e.txt", "a\n"), "--offline", flag);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(message);
  }

  @Test
  void badInputPrintsNoRowAndTouchesNoFile() throws IOException {
    Path covers = file("c.csv", "old");
    Cli result = color(file("e.csv", "id,nodes\ne,a b\ne,a\n"), "--covers", covers);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).contains("e.csv, line 3");
    assertThat(covers).hasContent("old");
  }

  @Test
  void coversNeverOverwriteAnInput() throws IOException {
    Path edges = file("e.txt", "a\n");
    Path nodes = file("n.txt", "a\n");
    assertThat(color(edges, "--covers", directory.resolve("./e.txt")).err())
        .contains("would overwrite");
    assertThat(color(edges, "--nodes", nodes, "--covers", nodes).err()).contains("would overwrite");
    assertThat(edges).hasContent("a");
  }

  @ParameterizedTest
  @CsvSource({
    "--format,xml,unknown format",
    "--policy,best,unknown policy",
    "--encoding,x,unknown encoding",
    "--min-degree,-1,negative",
    "--separator,ab,one character",
    "--seed,3,policy random",
    "--search-seconds,3,needs --offline",
    "--nodes,absent.txt,no such file"
  })
  void aBadFlagIsNamed(String flag, String value, String message) throws IOException {
    Cli result = color(file("e.txt", "a\n"), flag + "=" + value);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(message);
  }

  @Test
  void needsAndAToleranceHoldOnlineOfflineAndInAComparison() throws IOException {
    Path edges = file("e.txt", "a b\na\n".repeat(3) + "rare\n");
    Path covers = directory.resolve("c.jsonl");
    for (String method : List.of("--policy=greedy", "--offline")) {
      assertThat(
              color(edges, method, "--need=a=2", "--tolerance=25%", "--covers", covers)
                  .succeeded()
                  .err())
          .contains("made 3 covers; no method can make more than 3.");
      assertThat(Files.readAllLines(covers))
          .hasSize(3)
          .anyMatch(line -> line.endsWith("\"missing\":[\"rare\"]}"));
    }
    assertThat(
            Cli.run("compare", edges.toString(), "--need=a=2", "--tolerance=1").succeeded().rows())
        .map(row -> row.split(" +", -1)[0])
        .containsExactly("guarded", "greedy", "offline", "bound");
    assertThat(color(edges, "--policy=det", "--tolerance=1").err()).contains("det cannot honor");
    assertThat(color(edges, "--need=z=2").err()).contains("'z', which is not a node");
  }

  @Test
  void anEmptyHypergraphIsNoError() throws IOException {
    Cli result = color(file("e.json", "{\"incidences\": []}"));
    assertThat(result.status()).isZero();
    assertThat(result.out().lines()).hasSize(1);
  }

  @Test
  void itStopsSoonAfterItsOutputFails() throws IOException {
    AtomicInteger writes = new AtomicInteger();
    Writer closed =
        new Writer() {
          @Override
          public void write(char[] text, int offset, int length) throws IOException {
            writes.incrementAndGet();
            throw new IOException("Broken pipe");
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        };
    String edges = file("e.txt", "a\n".repeat(50_000)).toString();
    String covers = directory.resolve("c.csv").toString();
    StringWriter err = new StringWriter();
    assertThat(
            Main.execute(
                new PrintWriter(closed), new PrintWriter(err), "color", edges, "--covers", covers))
        .isEqualTo(1);
    assertThat(writes.get()).isLessThan(5_000);
    assertThat(err.toString()).contains("may lack covers");
  }
}
