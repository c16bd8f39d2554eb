package io.coverstream.files.generate;

import java.util.Iterator;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/**
 * A stream of edges, made as they are read. Each is a new array of distinct nodes from 0,
 * ascending. Every iteration gives the same edges, on any JVM. {@link Generators} has the families.
 */
public final class Generator implements Iterable<int[]> {
  private final int nodeCount;
  private final long edgeCount;
  private final Supplier<LongFunction<int[]>> passes;

  /** Each pass is asked for its edges by position, in order from 0. */
  Generator(int nodeCount, long edgeCount, Supplier<LongFunction<int[]>> passes) {
    this.nodeCount = nodeCount;
    this.edgeCount = edgeCount;
    this.passes = passes;
  }

  public int nodeCount() {
    return nodeCount;
  }

  public long edgeCount() {
    return edgeCount;
  }

  @Override
  public Iterator<int[]> iterator() {
    return LongStream.range(0, edgeCount).mapToObj(passes.get()).iterator();
  }
}
