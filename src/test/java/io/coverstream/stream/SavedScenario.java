package io.coverstream.stream;

import static io.coverstream.stream.Records.close;
import static io.coverstream.stream.Records.edge;
import static io.coverstream.stream.Records.named;

import io.coverstream.avro.Change;
import io.coverstream.avro.Hypergraph;
import io.coverstream.local.EmbeddedRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The situations in which a release's stores are saved, each for the hypergraph "h". Waiting
 * records hold the ids of their schemas, so the registry's file is saved with the rows.
 *
 * <p>Never change what a scenario sends, since it describes saved rows. Add another.
 */
enum SavedScenario {
  /** Needs, a target, withdrawals, broken covers and amendments, all in the journal. */
  JOURNALED(SavedScenario::rota),

  /** The same, in a checkpoint. */
  CHECKPOINTED(
      task -> {
        rota(task);
        task.advance(400_000);
      }),

  /** One cover that lacks a node, and a color that lacks two places. */
  TOLERANT(
      task -> {
        Hypergraph definition = named("a", "b", "rare");
        definition.setNeeds(Map.of("a", 2));
        definition.setTolerance(1);
        task.define("h", definition);
        task.send("h", edge("t1", "a", "b"));
        task.send("h", edge("t2", "a"));
        task.send("h", edge("t3", "a", "b"));
      }),

  /** Edges from two partitions, and a change, that wait for their definition. */
  UNDEFINED(
      task -> {
        task.deliver(0, "h", edge("u1", "a"));
        task.deliver(1, "h", edge("u2", "b"));
        task.deliver(0, "h", amend("grow").setAdd(List.of("c")).build());
        task.deliver(0, "h", edge("u3", "a", "b", "c"));
      }),

  /** A withdrawal that lacks its part from partition 1, with an edge behind the other part. */
  INCOMPLETE(
      task -> {
        twoCovers(task);
        task.deliver(0, "h", withdraw("half", "x1", 2));
        task.deliver(0, "h", edge("behind", "a"));
      }),

  /** A close of which only the tombstone has come, with the next definition behind it. */
  CLOSING(
      task -> {
        task.define("h", named("a"));
        task.deliver(0, "h", new MockTask.Tombstone("shut"));
        task.define("h", named("b"));
        task.send("h", edge("before", "a"));
      }),

  /** Two withdrawals whose parts came in opposite orders, so that each waits for the other. */
  CROSSED(
      task -> {
        twoCovers(task);
        task.deliver(0, "h", withdraw("first", "x1", 2));
        task.deliver(1, "h", withdraw("second", "x2", 2));
        task.deliver(0, "h", withdraw("second", "x2", 2));
        task.deliver(1, "h", withdraw("first", "x1", 2));
        task.deliver(0, "h", edge("behind", "a"));
      }),

  /** Eight edges waited for their definition, and only the first few have been released. */
  RELEASING(
      task -> {
        for (int i = 1; i <= 8; i++) {
          task.send("h", edge("r" + i, "a"));
        }
        task.nanosPerLook = 30_000_000;
        task.define("h", named("a"));
      }),

  /** An amendment completed eight colors. The first few are announced, and an edge waits. */
  ANNOUNCING(
      task -> {
        task.define("h", Hypergraph.newBuilder().setNodes(List.of("a", "rare")).build());
        for (int i = 1; i <= 8; i++) {
          task.send("h", edge("n" + i, "a"));
        }
        task.nanosPerLook = 30_000_000;
        task.deliver(0, "h", amend("shrink").setRetire(List.of("rare")).build());
        task.send("h", edge("behind", "a"));
      }),

  /** A close and a refused change that have been answered, and the id in use again. */
  ANSWERED(
      task -> {
        task.define("h", named("a"));
        task.deliver(0, "h", close("shut", 1));
        task.define("h", named("b"));
        task.deliver(0, "h", withdraw("refused", "nobody", 2));
        task.deliver(1, "h", withdraw("refused", "nobody", 2));
        task.send("h", edge("kept", "b"));
      }),

  /**
   * From release 1.2: a color that was once large, and so has stored holders; members from before
   * the retention time; and in the journal, a cover that lost its last member.
   */
  SHRUNK(SavedScenario::shrink);

  private static final String REGISTRY_FILE = "schemas.json";

  @SuppressWarnings("ImmutableEnumChecker") // The lambdas hold no state.
  private final Consumer<MockTask> input;

  SavedScenario(Consumer<MockTask> input) {
    this.input = input;
  }

  /** Saves today's rows, and their registry, in the new directory that the argument names. */
  public static void main(String[] args) throws IOException {
    Path target = Files.createDirectory(Path.of(args[0]));
    Path dir = Files.createTempDirectory("registry");
    try (EmbeddedRegistry registry = EmbeddedRegistry.start(dir, 0)) {
      for (SavedScenario scenario : values()) {
        Files.write(scenario.fileIn(target), scenario.write(registry));
      }
    }
    Files.copy(dir.resolve(REGISTRY_FILE), target.resolve(REGISTRY_FILE));
  }

  /** Starts a registry in {@code dir}, on a copy of the file that was saved with the rows. */
  static EmbeddedRegistry startRegistry(Path saved, Path dir) throws IOException {
    Files.copy(saved.resolve(REGISTRY_FILE), dir.resolve(REGISTRY_FILE));
    return EmbeddedRegistry.start(dir, 0);
  }

  static MockTask start(EmbeddedRegistry registry, List<String> rows) {
    return new MockTask(
        Map.of("schema.registry.url", registry.url(), "bootstrap.servers", "unused.invalid:1"),
        rows,
        new FakeInputTopicOffsets());
  }

  static Change withdraw(String id, String edge, int parts) {
    return Change.newBuilder()
        .setId(id)
        .setKind("withdraw")
        .setEdgeId(edge)
        .setParts(parts)
        .build();
  }

  static Change.Builder amend(String id) {
    return Change.newBuilder().setId(id).setKind("amend");
  }

  /** Returns the rows that today's code stores. */
  List<String> write(EmbeddedRegistry registry) {
    MockTask task = start(registry, List.of());
    input.accept(task);
    return task.dump();
  }

  List<String> read(Path saved) throws IOException {
    return Files.readAllLines(fileIn(saved));
  }

  private Path fileIn(Path saved) {
    return saved.resolve(name().toLowerCase(Locale.ROOT) + ".txt");
  }

  private static void rota(MockTask task) {
    task.define(
        "h",
        Hypergraph.newBuilder()
            .setNodes(List.of("keys", "aid", "spanish", "old"))
            .setNeeds(Map.of("aid", 2))
            .setTargetCovers(5L)
            .setWithdrawals(true)
            .build());
    // A page a record makes the journal long enough for going idle to write a checkpoint.
    Consumer<Object> send =
        value -> {
          task.deliver(0, "h", value);
          task.advance(1_000);
        };
    for (int i = 1; i <= 12; i++) {
      send.accept(edge("k" + i, "keys", "aid"));
      send.accept(edge("s" + i, "aid", "spanish", "old"));
    }
    send.accept(edge("lone", "keys"));
    send.accept(withdraw("w3", "s3", 1));
    send.accept(edge("mender", "aid", "spanish", "old"));
    send.accept(withdraw("w1", "s1", 1));
    send.accept(amend("shrink").setRetire(List.of("old")).build());
    send.accept(amend("grow").setAdd(List.of("driver")).setNeeds(Map.of("driver", 2)).build());
    send.accept(withdraw("w2", "k2", 1));
  }

  private static void shrink(MockTask task) {
    String[] retired = IntStream.rangeClosed(2, 300).mapToObj(i -> "" + i).toArray(String[]::new);
    task.define("h", Hypergraph.newBuilder().setNodeCount(300).setWithdrawals(true).build());
    task.deliver(0, "h", amend("less").setRetire(List.of(retired)).build());
    task.send("h", edge("only", "1"));
    task.deliver(0, "h", amend("swap").setRetire(List.of("1")).setAdd(List.of("z")).build());
    IntStream.range(0, 200).forEach(i -> task.send("h", edge("spare" + i, retired)));
    task.send("h", edge("z1", "z"));
    IntStream.range(1, 200).forEach(i -> task.deliver(0, "h", withdraw("w" + i, "spare" + i, 1)));
    task.advance(400_000);
    task.advance(Duration.ofDays(8).toMillis());
    task.deliver(0, "h", withdraw("last", "only", 1));
  }

  private static void twoCovers(MockTask task) {
    task.define("h", Hypergraph.newBuilder().setNodes(List.of("a")).setWithdrawals(true).build());
    task.send("h", edge("x1", "a"));
    task.send("h", edge("x2", "a"));
  }
}
