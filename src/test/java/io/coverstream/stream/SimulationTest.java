package io.coverstream.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.stream.Traffic.Event;
import io.coverstream.stream.Traffic.Sent;
import io.coverstream.stream.offsets.InputTopicOffsets;
import io.coverstream.wire.headers.DeadLetter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Delivers {@link Traffic} to a task with any lag and interleaving, under small bounds, with
 * aborted transactions and restarts. {@code -Dsimulation.seeds=N} runs more seeds.
 */
class SimulationTest extends RegistryTestBase {
  private static final long WAITING_MS = 600_000;
  private static final int WAITING_EDGES = 4;

  /** The clock below lets a step look at it 50 times, and each output takes a look. */
  private static final int MAX_OUTPUTS_PER_STEP = 55;

  private static final long NANOS_PER_LOOK = 5_000_000;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("simulation.seeds", 40));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void nothingValidIsRefusedTheDocumentedOrderHoldsAndEverythingEnds(int seed) {
    settings.put("coverstream.waiting.max.edges", Integer.toString(WAITING_EDGES));
    Run run = new Run(new Random(seed));
    run.play();

    assertThat(run.refused.stream().filter(letter -> !letter.startsWith(Traffic.JUNK))).isEmpty();
    checkOrder(run.traffic.events, run.answers);
    assertThat(run.task.state().waitingEdges(Traffic.JUNK)).isLessThanOrEqualTo(WAITING_EDGES);
    run.settle(2 * WAITING_MS);
    assertThat(run.refused).hasSize(run.traffic.junkEdges).doesNotHaveDuplicates();
    assertThat(run.task.waitingRows()).isEmpty();
  }

  private static void checkOrder(List<Event> events, List<ColorAssignment> answers) {
    List<String> order = answers.stream().map(a -> a.getEdgeId() + " " + a.getWithdrawn()).toList();
    List<String> names = events.stream().map(e -> e.edge() + " " + e.withdraws()).toList();
    assertThat(order).containsExactlyInAnyOrderElementsOf(names);
    int[] places = names.stream().mapToInt(order::indexOf).toArray();
    for (int i = 0; i < events.size(); i++) {
      for (int j = 0; j < events.size(); j++) {
        if (mustPrecede(events.get(i), events.get(j)) && places[i] > places[j]) {
          throw new AssertionError(events.get(j) + " has overtaken " + events.get(i));
        }
      }
    }
  }

  /** Edges are ordered within a partition, and changes with all that was not sent meanwhile. */
  private static boolean mustPrecede(Event one, Event other) {
    boolean ordered = one.withdraws() || other.withdraws() || one.partition() == other.partition();
    return one.hypergraph().equals(other.hypergraph())
        && (one.use() < other.use() || (ordered && one.end() < other.start()));
  }

  private final class Run implements InputTopicOffsets {
    final Random random;
    final MockTask task = new MockTask(settings, List.of(), this);
    final Traffic traffic;
    final List<ColorAssignment> answers = new ArrayList<>();
    final List<String> refused = new ArrayList<>();
    int[] read = new int[2 * Traffic.PARTITIONS];
    int[] committed = read.clone();
    List<String> rows = List.of();
    int answersSeen;
    int lettersSeen;

    Run(Random random) {
      this.random = random;
      traffic =
          new Traffic(random, task::now, () -> firstUnread(1, Traffic.PARTITIONS) == task.now());
      task.nanosPerLook = NANOS_PER_LOOK;
    }

    void play() {
      double[] speeds = new double[read.length];
      for (int tick = 0; tick < 700; tick++) {
        if (tick % 100 == 0) {
          // A partition keeps up, falls behind, or stands still.
          Arrays.setAll(speeds, log -> new double[] {1, 1, 0.1, 0}[random.nextInt(4)]);
        }
        bounded(() -> task.advance(1));
        traffic.step();
        IntStream.range(0, read.length)
            .filter(log -> random.nextDouble() < speeds[log])
            .forEach(this::deliver);
        disturb(true);
      }
      do {
        bounded(() -> task.advance(1));
      } while (traffic.finishStep());
      while (IntStream.range(0, read.length)
          .anyMatch(log -> read[log] < traffic.logs.get(log).size())) {
        deliver(random.nextInt(read.length));
        disturb(false);
      }
      // Only a command that was interrupted may keep records waiting for their time to be up.
      settle(traffic.hasInterruptedCommand ? 2 * WAITING_MS : 1);
    }

    void settle(long millis) {
      commit();
      bounded(() -> task.advance(millis));
      for (int step = 0; step < 200; step++) {
        bounded(() -> task.advance(200));
      }
      commit();
    }

    void disturb(boolean mayPause) {
      int roll = random.nextInt(300);
      if (roll < 12) {
        commit();
      } else if (roll < 14) {
        commit();
        task.restart();
      } else if (roll < 16) {
        task.rollBackTo(rows);
        read = committed.clone();
        answersSeen = task.assignments().size();
        lettersSeen = task.deadLetters().size();
      } else if (roll < 17 && mayPause) {
        // No command is open for that long, but the job may be that far behind.
        while (traffic.finishStep()) {
          bounded(() -> task.advance(1));
        }
        bounded(() -> task.advance(2 * WAITING_MS));
      }
    }

    void deliver(int log) {
      if (read[log] < traffic.logs.get(log).size()) {
        Sent sent = traffic.logs.get(log).get(read[log]);
        task.seek(read[log]++);
        bounded(
            () ->
                task.deliver(
                    log % Traffic.PARTITIONS,
                    sent.hypergraph(),
                    sent.value(),
                    sent.time(),
                    new RecordHeaders()));
      }
    }

    void commit() {
      rows = task.dump();
      committed = read.clone();
      List<ColorAssignment> all = task.assignments();
      answers.addAll(all.subList(answersSeen, all.size()));
      answersSeen = all.size();
      var letters = task.deadLetters();
      letters
          .subList(lettersSeen, letters.size())
          .forEach(
              letter ->
                  refused.add(
                      new String(letter.key(), UTF_8)
                          + " "
                          + DeadLetter.in(letter.headers()).orElseThrow()));
      lettersSeen = letters.size();
    }

    void bounded(Runnable step) {
      int before = task.outputs();
      step.run();
      // An edge can also complete a cover, and the mock runs two punctuators in one call.
      assertThat(task.outputs() - before).isLessThanOrEqualTo(2 * MAX_OUTPUTS_PER_STEP);
    }

    long firstUnread(int fromLog, int toLog) {
      return IntStream.range(fromLog, toLog)
          .filter(log -> committed[log] < traffic.logs.get(log).size())
          .mapToLong(log -> traffic.logs.get(log).get(committed[log]).time())
          .min()
          .orElse(task.now());
    }

    @Override
    public Map<String, Log> describe(int partition) {
      return Map.of();
    }

    @Override
    public long readUpTo(long now) {
      return firstUnread(0, read.length);
    }

    @Override
    public long definitionsReadUpTo(long now) {
      return firstUnread(Traffic.PARTITIONS, read.length);
    }
  }
}
