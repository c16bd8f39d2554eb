package io.coverstream.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.bridge.Bridge;
import io.coverstream.bridge.BridgeOptions;
import io.coverstream.cli.Main;
import io.coverstream.clients.KafkaClients;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.settings.Settings;
import io.coverstream.stream.CoverstreamTopology;
import io.coverstream.stream.runtime.StreamsRunner;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;

/**
 * {@code bridge --table} against the plain bridge, on Debezium's events with no schemas: a snapshot
 * of a table, and then an update of the skills of a random row for every ten rows.
 */
final class BridgeRates {
  private static final String SOURCE = "volunteers";
  private static final String EVENT =
      """
      {"before":null,"after":{"id":%d,"site":"site%d","skills":[%s],"phone":"555-0100"},\
      "source":{"version":"3.7.1.Final","connector":"postgresql","name":"db","ts_ms":1798006709496,\
      "snapshot":"false","db":"postgres","sequence":"[null,\\"22706688\\"]",\
      "ts_us":1798006709496001,"ts_ns":1798006709496001000,"schema":"public","table":"volunteers",\
      "txId":764,"lsn":22706688,"xmin":null,"origin":null,"origin_lsn":null},"transaction":null,\
      "op":"%s","ts_ms":1798006709923,"ts_us":1798006709923043,"ts_ns":1798006709923043981}""";

  private BridgeRates() {}

  static void measure(Bench bench, int rows, Map<String, Object> result) throws Exception {
    int events = rows + rows / 10;
    Map<String, String> settings = bench.settings();
    settings.put("state.dir", bench.dir.resolve("state").toString());
    CoverstreamTopology.prepareTopics(settings);
    fill(Settings.parse(settings), rows, events);
    List<double[]> medians =
        bench.alternate(
            1,
            List.of(
                () -> run(settings, bench.newName(), true, events),
                () -> run(settings, bench.newName(), false, events)));
    result.put("rows", rows);
    result.put("tableEventsPerSecond", Math.round(medians.get(0)[0]));
    result.put("plainEventsPerSecond", Math.round(medians.get(1)[0]));
    bench.putPairedRatio("ratio", 0, 1, result);

    List<String> args = new ArrayList<>(List.of(bench.newName(), Integer.toString(events)));
    settings.forEach((key, value) -> args.addAll(List.of(key, value)));
    Process small = Bench.java("256m", BridgeRates.class, args);
    try {
      String report = small.inputReader().readLine();
      result.put("inAHeapOf256Mb", small.waitFor() == 0 ? report : "failed: " + report);
    } finally {
      small.destroyForcibly();
    }
  }

  /** The JVM with a small heap. Takes a group, the number of events, then keys and values. */
  public static void main(String[] args) {
    Main.tuneJvm();
    Map<String, String> settings = new HashMap<>();
    for (int i = 2; i < args.length; i += 2) {
      settings.put(args[i], args[i + 1]);
    }
    double[] figures = run(settings, args[0], true, Integer.parseInt(args[1]));
    long start = System.nanoTime();
    try (StreamsRunner again = bridge(settings, args[0], true).start(null)) {
      again.running().join();
      System.out.printf(
          "%.0f events a second, %.0f MB live, running again after %d ms%n",
          figures[0], figures[1], (System.nanoTime() - start) / 1_000_000);
    }
  }

  /** Returns the events a second, from the first to the commit of the last, and the live MB. */
  private static double[] run(
      Map<String, String> settings, String group, boolean table, int events) {
    Bridge bridge = bridge(settings, group, table);
    MeterRegistry meters = new SimpleMeterRegistry();
    bridge.meters().bindTo(meters);
    var edges = meters.get("coverstream.bridge.edges").functionCounter();
    try (StreamsRunner runner = bridge.start(null);
        TopicAdmin admin = new TopicAdmin(Settings.parse(settings))) {
      Contender running =
          new Contender(
              runner.streams(),
              () -> {
                runner.ended().getNow(null);
                return (long) edges.count();
              },
              () -> {});
      running.awaitEdges(1);
      long start = System.nanoTime();
      double left = events - edges.count();
      // Every event is a new row or gives its row other nodes, so each sends one edge.
      running.awaitEdges(events);
      while (admin.committed(group).values().stream().mapToLong(at -> at).sum() < events) {
        runner.ended().getNow(null);
        LockSupport.parkNanos(2_000_000);
      }
      double rate = left * 1e9 / (System.nanoTime() - start);
      System.gc();
      return new double[] {
        rate, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20
      };
    }
  }

  private static Bridge bridge(Map<String, String> settings, String group, boolean table) {
    String row = table ? "" : "/after";
    String id = table ? null : row + "/id";
    return new Bridge(
        new BridgeOptions(
            SOURCE, row + "/skills", null, id, null, row + "/site", List.of(), group, table),
        Settings.parse(settings));
  }

  private static void fill(Settings settings, int rows, int events) {
    try (TopicAdmin admin = new TopicAdmin(settings)) {
      admin.create(List.of(new NewTopic(SOURCE, 1, (short) 1)));
      admin.awaitTopicId(SOURCE);
      var unused = admin.ends(admin.partitions(List.of(SOURCE)), IsolationLevel.READ_UNCOMMITTED);
    }
    Random random = new Random(1);
    AtomicReference<Exception> failure = new AtomicReference<>();
    try (Producer<byte[], byte[]> producer = KafkaClients.producer(settings)) {
      for (int event = 0; event < events; event++) {
        int id = event < rows ? event : random.nextInt(rows);
        String skills =
            random
                .ints(5, 0, 1_000)
                .mapToObj(skill -> "\"skill" + skill + "\"")
                .collect(Collectors.joining(","));
        byte[] key = ("{\"id\":" + id + "}").getBytes(UTF_8);
        String value = EVENT.formatted(id, id % 100, skills, event < rows ? "r" : "u");
        var unused =
            producer.send(
                new ProducerRecord<>(SOURCE, key, value.getBytes(UTF_8)),
                (sent, e) -> failure.compareAndSet(null, e));
      }
    }
    if (failure.get() != null) {
      throw new IllegalStateException("some of the benchmark's input was not sent", failure.get());
    }
  }
}
