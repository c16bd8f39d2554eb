package io.coverstream.stream;

import static io.coverstream.stream.Records.edge;

import io.coverstream.avro.Change;
import io.coverstream.avro.Hypergraph;
import io.coverstream.stream.MockTask.Tombstone;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What several producers sent to some hypergraphs, seeded, with the times that the documented order
 * rests on. A command sends its parts one at a time, so those of two commands cross.
 */
final class Traffic {
  static final int PARTITIONS = 3;
  static final String JUNK = "never-defined";

  /** A record, which was acknowledged at its time. */
  record Sent(String hypergraph, Object value, long time) {}

  /** An edge, or the withdrawal of one, from the start of its command to its return. */
  record Event(
      String hypergraph,
      int use,
      String edge,
      boolean withdraws,
      int partition,
      long start,
      long end) {}

  /** The partitions of the edges, then those of the definitions. */
  final List<List<Sent>> logs =
      Stream.<List<Sent>>generate(ArrayList::new).limit(2 * PARTITIONS).toList();

  final List<Event> events = new ArrayList<>();
  int junkEdges;
  boolean hasInterruptedCommand;

  private final Random random;
  private final LongSupplier clock;
  private final BooleanSupplier isJobUpToDate;
  private final List<Owner> owners = new ArrayList<>();
  private int ids;

  /**
   * {@code isJobUpToDate} says whether the job has read the edges of all partitions but the first.
   */
  Traffic(Random random, LongSupplier clock, BooleanSupplier isJobUpToDate) {
    this.random = random;
    this.clock = clock;
    this.isJobUpToDate = isJobUpToDate;
    boolean mayInterrupt = random.nextInt(4) == 0;
    List.of("a", "b").forEach(id -> owners.add(new Owner(id, mayInterrupt)));
  }

  /** Sends one record at most. Call it at a new time. */
  void step() {
    if (random.nextInt(12) == 0) {
      send(random.nextInt(PARTITIONS), JUNK, edge("j" + junkEdges++, "n"));
    } else {
      owners.get(random.nextInt(owners.size())).step(true);
    }
  }

  /** Goes on with a command that has begun, and returns whether there was one. */
  boolean finishStep() {
    return owners.stream().anyMatch(owner -> owner.step(false));
  }

  private void send(int log, String hypergraph, Object value) {
    logs.get(log).add(new Sent(hypergraph, value, clock.getAsLong()));
  }

  /** Defines a hypergraph, has three producers work on it, closes it, and begins again. */
  private final class Owner {
    final String id;
    final boolean mayInterrupt;
    final List<Deque<Runnable>> producers =
        Stream.<Deque<Runnable>>generate(ArrayDeque::new).limit(3).toList();
    final List<String> members = new ArrayList<>();
    final List<String> nodes = new ArrayList<>();
    int use;
    int commandsLeft;
    boolean open;
    boolean mayRetire;

    Owner(String id, boolean mayInterrupt) {
      this.id = id;
      this.mayInterrupt = mayInterrupt;
    }

    boolean step(boolean mayBegin) {
      Deque<Runnable> chosen = producers.get(random.nextInt(producers.size()));
      if (mayBegin && chosen.isEmpty() && open && commandsLeft > 0) {
        commandsLeft--;
        begin(chosen);
      }
      Deque<Runnable> busy =
          Stream.concat(Stream.of(chosen), producers.stream())
              .filter(each -> !each.isEmpty())
              .findFirst()
              .orElse(null);
      if (busy != null) {
        busy.remove().run();
      } else if (mayBegin && open) {
        open = false;
        close(chosen);
      } else if (mayBegin) {
        define();
      }
      return busy != null;
    }

    void define() {
      use++;
      open = true;
      mayRetire = true;
      commandsLeft = 10 + random.nextInt(60);
      members.clear();
      nodes.clear();
      nodes.add("n" + use);
      Hypergraph definition =
          Hypergraph.newBuilder().setNodes(List.of("n" + use, "rare")).setWithdrawals(true).build();
      send(PARTITIONS + random.nextInt(PARTITIONS), id, definition);
    }

    void close(Deque<Runnable> sends) {
      String change = "c" + ids++;
      for (int log = 0; log < 2 * PARTITIONS; log++) {
        int to = log;
        Object part =
            log < PARTITIONS ? Records.close(change, 2 * PARTITIONS) : new Tombstone(change);
        sends.add(() -> send(to, id, part));
      }
    }

    void begin(Deque<Runnable> sends) {
      int roll = random.nextInt(100);
      long start = clock.getAsLong();
      Change.Builder change = Change.newBuilder().setId("c" + ids++);
      if (roll < 25 && !members.isEmpty()) {
        String edge = members.remove(random.nextInt(members.size()));
        change(
            sends,
            change.setKind("withdraw").setEdgeId(edge),
            end -> events.add(new Event(id, use, edge, true, 0, start, end)));
      } else if (roll < 30) {
        // An edge that names the new node is refused if it overtakes the amendment.
        String node = "x" + ids;
        change(
            sends,
            change.setKind("amend").setAdd(List.of(node)),
            end -> {
              if (end != Long.MAX_VALUE) {
                nodes.add(node);
              }
            });
      } else if (roll < 33 && mayRetire) {
        mayRetire = false;
        change(sends, change.setKind("amend").setRetire(List.of("rare")), end -> {});
      } else {
        int partition = random.nextInt(PARTITIONS);
        // A burst is longer than the bound on waiting edges, and than a step.
        for (int left = roll > 97 ? 60 : 1; left > 0; left--) {
          sends.add(() -> sendEdge(partition));
        }
      }
    }

    void sendEdge(int partition) {
      String edge = "e" + ids++;
      send(partition, id, edge(edge, nodes.toArray(String[]::new)));
      events.add(new Event(id, use, edge, false, partition, clock.getAsLong(), clock.getAsLong()));
      members.add(edge);
    }

    /** Tells the listener from when all records follow the change, which for some is never. */
    void change(Deque<Runnable> sends, Change.Builder builder, LongConsumer listener) {
      int parts = isJobUpToDate.getAsBoolean() ? 1 : PARTITIONS;
      int sent = parts > 1 && mayInterrupt && random.nextInt(10) == 0 ? parts - 1 : parts;
      hasInterruptedCommand |= sent < parts;
      Change change = builder.setParts(parts).build();
      List<Integer> order = new ArrayList<>(IntStream.range(0, PARTITIONS).boxed().toList());
      Collections.shuffle(order.subList(1, PARTITIONS), random);
      order.subList(0, sent).forEach(partition -> sends.add(() -> send(partition, id, change)));
      if (random.nextInt(20) == 0) {
        sends.add(() -> send(0, id, change));
      }
      sends.add(() -> listener.accept(sent == PARTITIONS ? clock.getAsLong() : Long.MAX_VALUE));
    }
  }
}
