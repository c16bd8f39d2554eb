package io.coverstream.benchmark;

import io.coverstream.avro.Hyperedge;
import io.coverstream.core.Policy;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.names.NodeNames;
import java.util.List;
import java.util.Map;
import org.apache.avro.util.Utf8;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;

/** The pass-through with the work that a job would have even if it stored nothing. */
final class Floor extends ContextualProcessor<byte[], Hyperedge, byte[], Hyperedge> {
  private final NodeNames names;
  private final Engine engine;
  private final int[] nodes = new int[Workload.EDGE_SIZE];

  private Floor(int nodeCount) {
    names = NodeNames.numbered(nodeCount);
    engine = new Engine(nodeCount, PolicySettings.of(Policy.GUARDED));
  }

  /** Adds the core, and then all the rest. */
  static void measure(Bench bench, Workload workload, Map<String, Object> result) throws Exception {
    int nodeCount = workload.definition().getNodeCount();
    try (Input input = Input.filled(bench, workload)) {
      List<double[]> medians =
          bench.alternate(
              Throughput.WARM_UPS,
              List.of(
                  () -> Throughput.run(input, PassThrough::start),
                  () -> Throughput.run(input, settings -> start(settings, nodeCount)),
                  () -> Throughput.run(input, Contender::job)));
      List<String> sides = List.of("passThrough", "withCore", "job");
      for (int side = 0; side < sides.size(); side++) {
        result.put(
            sides.get(side) + "Ratio", Bench.rounded(medians.get(side)[0] / medians.get(0)[0]));
        result.put(sides.get(side) + "ThreadNanosPerEdge", Math.round(medians.get(side)[1]));
      }
    }
  }

  private static Contender start(Map<String, String> settings, int nodeCount) {
    return PassThrough.start(
        settings,
        topology -> {
          topology.addProcessor("core", () -> new Floor(nodeCount), PassThrough.EDGES);
          return "core";
        });
  }

  @Override
  public void process(Record<byte[], Hyperedge> record) {

    int count = 0;
    for (CharSequence node : record.value().getNodes()) {
      nodes[count++] = names.indexOf(((Utf8) node).getBytes(), ((Utf8) node).getByteLength());
    }
    engine.color(nodes, Engine.normalize(nodes, count));
    context().forward(record);
  }
}
