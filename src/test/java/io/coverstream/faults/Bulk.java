package io.coverstream.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.testing.Cli;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The faults that bring a load of their own: changes in bulk, on a new hypergraph each time. They
 * wait for every answer, and {@code verify} checks those at the end of the run.
 */
final class Bulk {
  static final String PREFIX = "bulk";

  private final Stage stage;
  private final String id;
  private final int away;

  private Bulk(Stage stage, int nodes) {
    this.stage = stage;
    id = PREFIX + stage.bulkHypergraphs++;
    away = (Sample.homeOf(id, Stage.PARTITIONS) + 1) % Stage.PARTITIONS;
    new Sample(stage.users)
        .define(id, Hypergraph.newBuilder().setNodeCount(nodes).setWithdrawals(true).build());
  }

  /**
   * More edges than may wait for a definition come behind a withdrawal, whose last part is late.
   */
  static long backlogBehindAWithdrawal(Stage stage) {
    Bulk bulk = new Bulk(stage, 20);
    int edges = Stage.WAITING_EDGES + 2_000;
    stage.main.terminate();
    bulk.send(bulk.away, 0, 5_000, 3);
    assertThat(bulk.withdraw(0, 1, 1).status()).as("with no job to answer").isEqualTo(1);
    bulk.send(null, 5_000, edges, 3);
    long started = System.nanoTime();
    stage.start(stage.main);
    bulk.closeAfter(5_000 + edges + 1);
    return started;
  }

  static long crashInConcurrentWithdrawals(Stage stage) throws Exception {
    Bulk bulk = new Bulk(stage, 20);
    bulk.send(bulk.away, 0, 1_200, 3);
    List<CompletableFuture<Cli>> commands =
        Stream.of(0, 600)
            .map(
                first ->
                    CompletableFuture.supplyAsync(
                        () -> bulk.withdraw(first, 600, 300), task -> new Thread(task).start()))
            .toList();
    bulk.await(1_200);
    long killed = Fault.crash(stage, false);
    bulk.closeAfter(2_400);
    commands.forEach(command -> command.join().succeeded());
    return killed;
  }

  /** Each edge is a cover of 1,000 nodes, and the job has a heap of 256 MB. */
  static long crashWithBrokenCovers(Stage stage) throws Exception {
    Bulk bulk = new Bulk(stage, 1_000);
    bulk.send(null, 0, 3_000, 1_000);
    bulk.withdraw(0, 3_000, 300).succeeded();
    long killed = Fault.crash(stage, stage.random.nextBoolean());
    bulk.send(null, 3_000, 10, 1_000);
    bulk.closeAfter(6_010);
    return killed;
  }

  private void send(Integer partition, int first, int count, int size) {
    List<Hyperedge> edges = new ArrayList<>();
    for (int i = first; i < first + count; i++) {
      IntStream nodes = size < 20 ? stage.random.ints(size, 1, 21) : IntStream.rangeClosed(1, size);
      edges.add(new Hyperedge("e" + i, nodes.<CharSequence>mapToObj(Integer::toString).toList()));
    }
    new Sample(stage.users).send(id, partition, edges);
  }

  private Cli withdraw(int first, int count, int timeout) {
    Stream<String> edges = IntStream.range(first, first + count).mapToObj(i -> "e" + i);
    return stage.users.cli(
        Stream.concat(Stream.of("withdraw", id, "--timeout=" + timeout), edges)
            .toArray(String[]::new));
  }

  private void await(long answers) {
    stage.until(
        "the answers of " + id, () -> stage.load.hasColored(Map.of(id, answers)), stage.main);
  }

  private void closeAfter(long answers) {
    await(answers);
    stage.users.cli("close", id).succeeded();
  }
}
