package io.coverstream.benchmark;

import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.files.generate.Generators;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * A stream of edges, dealt in turn to hypergraphs that all have the same definition.
 *
 * @param source the nodes of each edge; may be endless
 */
record Workload(
    int hypergraphs,
    Hypergraph definition,
    int edges,
    boolean randomIds,
    Iterable<List<CharSequence>> source) {
  static final int EDGE_SIZE = 20;

  static Workload uniform(int hypergraphs, int nodes, int edges) {
    return uniform(hypergraphs, nodes, nodes, EDGE_SIZE, edges);
  }

  /** Only the first {@code used} of the nodes ever appear. */
  static Workload uniform(int hypergraphs, int nodes, int used, int size, int edges) {
    Iterable<int[]> stream = Generators.uniform(used, Integer.MAX_VALUE, size, 1);
    return new Workload(
        hypergraphs,
        Hypergraph.newBuilder().setNodeCount(nodes).build(),
        edges,
        false,
        () -> StreamSupport.stream(stream.spliterator(), false).map(Workload::names).iterator());
  }

  /** Takes a file of one edge a line, split by spaces, and goes round it as often as needed. */
  static Workload file(Path file, int edges) throws IOException {
    List<List<CharSequence>> all =
        Files.readAllLines(file).stream()
            .filter(line -> !line.isBlank())
            .map(line -> List.<CharSequence>of(line.strip().split(" +")))
            .toList();
    return new Workload(
        1,
        Hypergraph.newBuilder()
            .setNodes(all.stream().flatMap(List::stream).distinct().toList())
            .build(),
        edges,
        false,
        () -> Stream.iterate(0, i -> (i + 1) % all.size()).map(all::get).iterator());
  }

  Workload withRandomIds() {
    return new Workload(hypergraphs, definition, edges, true, source);
  }

  Workload with(Hypergraph other) {
    return new Workload(hypergraphs, other, edges, randomIds, source);
  }

  /** One hypergraph gets the default number of partitions, and several get eight. */
  boolean isSpread() {
    return hypergraphs > 1;
  }

  String keyOf(long position) {
    return "hypergraph-" + position % hypergraphs;
  }

  /** Returns the edges without end. Counted ids run from 1 in each hypergraph. */
  Iterator<Hyperedge> records() {
    Iterator<List<CharSequence>> nodes = source.iterator();
    SplittableRandom random = new SplittableRandom(1);
    return Stream.iterate(0L, position -> position + 1)
        .map(
            position ->
                new Hyperedge(
                    randomIds
                        ? new UUID(random.nextLong(), random.nextLong()).toString()
                        : "edge-" + (position / hypergraphs + 1),
                    nodes.next()))
        .iterator();
  }

  private static List<CharSequence> names(int[] nodes) {
    return Arrays.stream(nodes).<CharSequence>mapToObj(node -> Integer.toString(node + 1)).toList();
  }
}
