package io.coverstream.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.clients.TopicReader;
import io.coverstream.settings.Settings;
import io.coverstream.stream.store.Stores;
import io.coverstream.testing.Cli;
import io.coverstream.wire.AvroSerdes;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Deserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Strikes a loaded job with faults in a seeded order. By default each fault of the short list comes
 * once; {@code -Dfaults.rounds=N} runs every fault N times, and {@code -Dfaults.seed} reorders
 * them.
 */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs SIGSTOP")
class FaultsIT {
  private static final int ROUNDS = Integer.getInteger("faults.rounds", 0);
  private static final long SEED = Long.getLong("faults.seed", 1);
  private static final int EDGES_PER_SECOND = ROUNDS == 0 ? 500 : 250;

  /** Each is a variant of a fault that the short run has, or has a smaller test of its own. */
  private static final List<Fault> LONG_RUN_ONLY =
      List.of(
          Fault.BACKLOG_PAST_THE_BOUND,
          Fault.KILL_WITH_BROKEN_COVERS,
          Fault.KILL_WHILE_RESTORING,
          Fault.PAUSE_ALONE,
          Fault.BROKER_RESTART,
          Fault.OFFSETS_MOVED_BACK,
          Fault.KILL_WITH_STATE_KEPT,
          Fault.REGISTRY_500,
          Fault.REGISTRY_401,
          Fault.REGISTRY_DOWN_FOR_LONG);

  @Test
  void faultsChangeNoColor(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path dir) throws Exception {
    System.out.println("Logs and data, kept after a failure: " + dir);
    Map<Fault, List<Duration>> recoveries = new EnumMap<>(Fault.class);
    List<Fault> plan = plan();
    try (Stage stage = new Stage(dir, SEED)) {
      stage.open(EDGES_PER_SECOND);
      for (int i = 0; i < plan.size(); i++) {
        Fault fault = plan.get(i);
        System.out.printf("Fault %d of %d: %s%n", i + 1, plan.size(), fault.label());
        recoveries.computeIfAbsent(fault, first -> new ArrayList<>()).add(fault.strike(stage));
        if (i == Math.min(Fault.values().length, plan.size() * 2 / 3)) {
          // Under load, with edges in flight.
          assertThat(stage.users.cli("verify").succeeded().out()).contains("to be waiting");
          stage.defineTheRest();
        }
      }
      stage.load.stopSending();
      Map<String, Long> sent = stage.load.sent();
      stage.until(
          "the last answers",
          () ->
              stage.load.hasColored(sent)
                  && stage.load.unansweredRepeats() == 0
                  && stage.load.unansweredReuses() == 0
                  && stage.load.rota.isAnswered(),
          stage.main);
      stage.main.terminate();

      assertSameColorsAsWithNoKafka(stage, dir);
      assertThat(stage.users.awaitRecords(stage.users.topics().deadLetters(), 0)).isEmpty();
      String audit = stage.users.cli("verify").succeeded().out();
      assertThat(audit).contains("No violations").doesNotContain("Not checked");
      assertThat(journalRowsCleared(stage)).as("rows that checkpoints replaced").isPositive();
      System.out.printf("%d faults, seed %d: the same colors as `color`.%n", plan.size(), SEED);
      System.out.print(audit);
      recoveries.forEach(FaultsIT::print);
    }
  }

  private static List<Fault> plan() {
    Random random = new Random(SEED);
    List<Fault> plan = new ArrayList<>();
    for (int round = 0; round < Math.max(1, ROUNDS); round++) {
      List<Fault> each = new ArrayList<>(List.of(Fault.values()));
      if (ROUNDS == 0) {
        each.removeAll(LONG_RUN_ONLY);
      }
      Collections.shuffle(each, random);
      plan.addAll(each);
    }
    return plan;
  }

  private static void assertSameColorsAsWithNoKafka(Stage stage, Path dir) throws IOException {
    Map<String, Iterator<String>> expected = new HashMap<>();
    Map<String, Feed> feeds = new HashMap<>();
    for (Feed feed : Stream.concat(stage.feeds.stream(), stage.load.queued().stream()).toList()) {
      List<String> command =
          feed.colorCommand(dir, stage.load.sent().getOrDefault(feed.id(), Load.LONG_QUEUE));
      expected.put(feed.id(), Cli.run(command).succeeded().rows().iterator());
      feeds.put(feed.id(), feed);
    }
    Deserializer<ColorAssignment> decoder =
        AvroSerdes.of(ColorAssignment.class, stage.users.settings()).deserializer();
    read(
        stage,
        stage.users.topics().assignments(),
        record -> {
          ColorAssignment a = decoder.deserialize(record.topic(), record.value());
          String id = a.getHypergraph().toString();
          if (id.equals(Load.REUSED) || id.equals(Rota.ID) || id.startsWith(Bulk.PREFIX)) {
            return;
          }
          assertThat(a.getEdgeId().toString()).isEqualTo(feeds.get(id).nameOf(a.getSequence()));
          if (!a.getDuplicate()) {
            String row =
                "%d,%d,%1$d,%d,%d,"
                    .formatted(a.getSequence(), a.getColor(), a.getNewNodes(), a.getMissingNodes());
            assertThat(expected.get(id).next() + ",").as(id).startsWith(row);
          }
        });
    expected.forEach((id, rest) -> assertThat(rest).as(id).isExhausted());
  }

  private static long journalRowsCleared(Stage stage) {
    String changelog =
        Settings.parse(stage.users.settings()).applicationId()
            + "-"
            + Stores.HYPERGRAPHS
            + "-changelog";
    long[] deletions = {0};
    read(stage, changelog, record -> deletions[0] += record.value() == null ? 1 : 0);
    return deletions[0];
  }

  private static void read(
      Stage stage, String topic, Consumer<ConsumerRecord<byte[], byte[]>> visitor) {
    try (TopicReader reader = new TopicReader(Settings.parse(stage.users.settings()), topic)) {
      reader.readAll(visitor);
    }
  }

  private static void print(Fault fault, List<Duration> times) {
    List<Duration> sorted = times.stream().sorted().toList();
    System.out.printf(
        Locale.ROOT,
        "%-22s %3d times, caught up after %5.1f s (median), %5.1f s (worst)%n",
        fault.label(),
        sorted.size(),
        sorted.get(sorted.size() / 2).toMillis() / 1000.0,
        sorted.get(sorted.size() - 1).toMillis() / 1000.0);
  }
}
