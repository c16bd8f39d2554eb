package io.coverstream.benchmark;

import io.coverstream.core.Policy;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.files.generate.Generators;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Colors one whole uniform stream, from a fresh engine. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class CoreBenchmark {
  @Param("guarded")
  public String policy;

  @Param("1000")
  public int nodes;

  @Param("200000")
  public int edges;

  private int[][] stream;

  @Setup
  public void generate() {
    stream = new int[edges][];
    int next = 0;
    for (int[] edge : Generators.uniform(nodes, edges, Workload.EDGE_SIZE, 1)) {
      Engine.normalize(edge, edge.length);
      stream[next++] = edge;
    }
  }

  @Benchmark
  public long color() {
    Engine engine = new Engine(nodes, PolicySettings.of(Policy.named(policy)));
    long sum = 0;
    for (int[] edge : stream) {
      sum += engine.color(edge, edge.length).color();
    }
    return sum;
  }
}
