package io.coverstream.benchmark;

import io.coverstream.clients.TopicReader;
import io.coverstream.settings.Settings;
import io.coverstream.stream.store.Stores;
import java.util.List;
import java.util.Map;

/** The bytes of all keys and values written to the changelogs, before any compression. */
final class Changelog {
  private Changelog() {}

  static void measure(Bench bench, List<Workload> workloads, Map<String, Object> result) {
    for (Workload workload : workloads) {
      try (Input input = Input.filled(bench, workload)) {
        double written = bytesWritten(input);
        String name = workload.randomIds() ? "randomIds" : "countedIds";
        result.put(name + "InputBytesPerEdge", input.bytes() / input.edges());
        result.put(name + "ChangelogBytesPerEdge", Math.round(written / input.edges()));
        result.put(name + "Ratio", Bench.rounded(written / input.bytes()));
      }
    }
  }

  /** Runs the job over the input. */
  static double bytesWritten(Input input) {
    Map<String, String> settings = input.newRun();
    // Compaction would hide some of what was written.
    settings.put("topic.min.compaction.lag.ms", "86400000");
    try (Contender job = Contender.job(settings)) {
      job.awaitEdges(input.edges());
      input.awaitCommitted(settings);
    }
    double[] bytes = {0};
    for (String changelog : Stores.changelogs(Settings.parse(settings).applicationId())) {
      try (TopicReader reader = new TopicReader(Settings.parse(settings), changelog)) {
        reader.readUpTo(
            reader.ends(),
            record -> {
              bytes[0] += record.serializedKeySize() + Math.max(0, record.serializedValueSize());
              return true;
            });
      }
    }
    return bytes[0];
  }
}
