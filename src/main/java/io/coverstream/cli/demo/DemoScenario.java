package io.coverstream.cli.demo;

import io.coverstream.core.names.NodeNames;
import io.coverstream.files.EdgeFile;
import io.coverstream.files.FileEdge;
import io.coverstream.files.generate.Generator;
import io.coverstream.files.generate.Generators;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * What the demo streams, and the words that it uses for it.
 *
 * @param source hands every edge to its argument, in order
 * @param arrival the word for an edge
 * @param need the word for a node
 */
@SuppressWarnings("ArrayRecordComponent")
public // Scenarios are never compared.
record DemoScenario(
    String hypergraph,
    NodeNames names,
    long edges,
    long[] degrees,
    Consumer<Consumer<FileEdge>> source,
    String opening,
    String arrival,
    String need) {

  /** Slow enough to watch the dashboard change, and no slower for a short stream. */
  private static final long LONGEST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private static final long LONGEST_TELLING_NANOS = TimeUnit.MINUTES.toNanos(2);

  /**
   * Returns the same scenario at ten edges a second, or faster if that would take over two minutes.
   */
  public DemoScenario slowly() {
    long pause = Math.min(LONGEST_PAUSE_NANOS, LONGEST_TELLING_NANOS / Math.max(1, edges));
    Consumer<Consumer<FileEdge>> paced =
        taker -> {
          long[] due = {System.nanoTime()};
          source.accept(
              edge -> {
                taker.accept(edge);
                due[0] += pause;
                LockSupport.parkNanos(due[0] - System.nanoTime());
              });
        };
    return new DemoScenario(hypergraph, names, edges, degrees, paced, opening, arrival, need);
  }

  public long minDegree() {
    return Arrays.stream(degrees).min().orElseThrow();
  }

  public static DemoScenario of(EdgeFile file) {
    return new DemoScenario(
        "file",
        NodeNames.of(file.nodes()),
        file.edges(),
        file.degrees(NodeNames.of(file.nodes())),
        file::forEach,
        String.format(
            Locale.ROOT,
            "Streaming %,d edges over %,d nodes through Kafka.",
            file.edges(),
            file.nodes().size()),
        "edge",
        "node");
  }

  public static DemoScenario sensorField() {
    Generator field = Generators.sensorField(60, 600, 10, 1);
    NodeNames names = NodeNames.numbered(field.nodeCount());
    long[] degrees = new long[field.nodeCount()];
    field.forEach(sensor -> Arrays.stream(sensor).forEach(target -> degrees[target]++));
    return new DemoScenario(
        "sensors",
        names,
        field.edgeCount(),
        degrees,
        taker -> {
          long position = 0;
          for (int[] sensor : field) {
            taker.accept(
                new FileEdge(
                    Long.toString(++position),
                    true,
                    Arrays.stream(sensor).mapToObj(names::name).toList()));
          }
        },
        """
        A field has %d targets to watch. %d sensors will be dropped on it, one at a time, and each
        sees only the targets near it. Each must join a group as it lands. A group that sees every
        target is a cover: it can keep watch alone, while the other groups save their batteries.
        """
            .formatted(field.nodeCount(), field.edgeCount()),
        "sensor",
        "target");
  }
}
