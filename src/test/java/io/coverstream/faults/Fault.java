package io.coverstream.faults;

import io.coverstream.testing.FaultyRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.NewPartitionReassignment;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.ElectionType;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;

/**
 * What can go wrong. Each fault checks that it took effect, and leaves the main instance to run
 * alone.
 */
enum Fault {
  KILL_WITH_STATE_KEPT(stage -> crash(stage, false)),
  KILL_WITH_STATE_LOST(stage -> crash(stage, true)),
  KILL_WHILE_RESTORING(Fault::crashTwice),
  JOIN_AND_LEAVE(Fault::joinAndLeave),
  FAILOVER_TO_STANDBY(Fault::failover),
  PAUSE_ALONE(stage -> pauseAlone(stage, false)),
  PAUSE_IN_COMMIT(stage -> pauseAlone(stage, true)),
  PAUSE_BESIDE_PEER(Fault::pauseBesidePeer),
  BROKER_RESTART(stage -> stopBroker(stage, false)),
  BROKER_KILL(stage -> stopBroker(stage, true)),
  LEADERS_CHANGE(Fault::moveEveryLeader),
  CUT_FROM_THE_BROKERS(Fault::cut),
  GROUP_DELETED(stage -> loseOffsets(stage, true)),
  OFFSETS_MOVED_BACK(stage -> loseOffsets(stage, false)),
  KILL_WHILE_RELEASING(Fault::crashInARelease),
  BACKLOG_PAST_THE_BOUND(Bulk::backlogBehindAWithdrawal),
  KILL_IN_BULK_WITHDRAWALS(Bulk::crashInConcurrentWithdrawals),
  KILL_WITH_BROKEN_COVERS(Bulk::crashWithBrokenCovers),
  REGISTRY_DOWN(stage -> outage(stage, 4, FaultyRegistry::down)),
  REGISTRY_DOWN_FOR_LONG(Fault::longOutage),
  REGISTRY_SLOW(stage -> outage(stage, 2, registry -> registry.slow(Duration.ofSeconds(4)))),
  REGISTRY_429(stage -> outage(stage, 4, registry -> registry.status(429))),
  REGISTRY_500(stage -> outage(stage, 4, registry -> registry.status(500))),
  REGISTRY_401(stage -> outage(stage, 4, registry -> registry.status(401)));

  private static final String RESTORING = "Finished restoring changelog";
  private static final String FENCED = "(?i)fenced|TaskMigratedException";

  private interface Action {
    /** Returns the {@link System#nanoTime} from which recovery is counted. */
    long strike(Stage stage) throws Exception;
  }

  @SuppressWarnings("ImmutableEnumChecker") // The lambdas hold no state.
  private final Action action;

  Fault(Action action) {
    this.action = action;
  }

  /** Returns how long the job took until each hypergraph had caught up with its producer. */
  Duration strike(Stage stage) throws Exception {
    long start = action.strike(stage);
    stage.catchUp(stage.main);
    Duration recovery = Duration.ofNanos(System.nanoTime() - start);
    if (stage.brokers.startStopped()) {
      awaitPartitions(stage, (partition, now) -> now.isr().size() == Brokers.COUNT);
      stage.reconnect();
    }
    return recovery;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  static long crash(Stage stage, boolean loseState) throws Exception {
    // Half of the kills are sure to cut a transaction; the rest fall anywhere, commits included.
    if (stage.random.nextBoolean()) {
      stage.freezeInTransaction(stage.main);
    }
    long killed = System.nanoTime();
    stage.main.close();
    if (loseState) {
      stage.main.loseState();
    }
    stage.start(stage.main);
    return killed;
  }

  /** The second kill falls just after the first store is restored, and the directory is kept. */
  private static long crashTwice(Stage stage) throws Exception {
    crash(stage, true);
    stage.until("the restore to begin", () -> stage.main.timesLogged(RESTORING) > 0, stage.main);
    long killed = System.nanoTime();
    stage.main.close();
    stage.start(stage.main);
    return killed;
  }

  /** The newcomer's state directory is whatever an earlier fault left there. */
  private static long joinAndLeave(Stage stage) {
    stage.addOther();
    if (stage.random.nextBoolean()) {
      stage.swap();
    }
    long left = System.nanoTime();
    stage.other.terminate();
    return left;
  }

  private static long failover(Stage stage) throws Exception {
    stage.other.loseState();
    stage.addOther();
    stage.until(
        "a standby of every partition",
        () -> IntStream.range(0, Stage.PARTITIONS).allMatch(stage.other::hasStoresOf),
        stage.main,
        stage.other);
    stage.freezeInTransaction(stage.main);
    long killed = System.nanoTime();
    stage.main.close();
    stage.swap();
    return killed;
  }

  private static long pauseAlone(Stage stage, boolean inCommit) throws Exception {
    pauseUntilAborted(stage, inCommit);
    return resumeAndBeFenced(stage);
  }

  /** The peer colors on from the last commit, so all that the sleeper has in memory is stale. */
  private static long pauseBesidePeer(Stage stage) throws Exception {
    stage.addOther();
    pauseUntilAborted(stage, false);
    stage.catchUp(stage.other);
    resumeAndBeFenced(stage);
    stage.awaitSharing();
    long left = System.nanoTime();
    stage.other.terminate();
    return left;
  }

  private static void pauseUntilAborted(Stage stage, boolean inCommit) throws Exception {
    while (true) {
      String transaction = stage.freeze(stage.main, inCommit);
      stage.until(
          "the broker to end the transaction",
          () -> stage.stateOf(transaction).name().startsWith("COMPLETE"));
      if (stage.stateOf(transaction) == TransactionState.COMPLETE_ABORT) {
        return;
      }
      // Its commit had already been sent.
      stage.main.signal("CONT");
    }
  }

  private static long resumeAndBeFenced(Stage stage) throws Exception {
    long before = stage.main.timesLogged(FENCED);
    long resumed = System.nanoTime();
    stage.main.signal("CONT");
    stage.until("the job to be fenced", () -> stage.main.timesLogged(FENCED) > before, stage.main);
    return resumed;
  }

  /** The job must catch up while the broker is away, since two replicas are enough. */
  private static long stopBroker(Stage stage, boolean kill) throws Exception {
    List<Integer> leaders =
        stage.partitions().values().stream().map(each -> each.leader().id()).sorted().toList();
    int victim = leaders.get(stage.random.nextInt(leaders.size()));
    long stopped = System.nanoTime();
    stage.brokers.stop(victim, kill);
    return stopped;
  }

  /** The coordinators of the group and of the transactions move too. */
  private static long moveEveryLeader(Stage stage) throws Exception {
    Map<TopicPartition, Integer> next = new HashMap<>();
    Map<TopicPartition, Optional<NewPartitionReassignment>> orders = new HashMap<>();
    stage
        .partitions()
        .forEach(
            (partition, now) -> {
              int leader = (now.leader().id() + 1) % Brokers.COUNT;
              next.put(partition, leader);
              orders.put(
                  partition,
                  Optional.of(
                      new NewPartitionReassignment(
                          IntStream.range(0, Brokers.COUNT)
                              .mapToObj(i -> (leader + i) % Brokers.COUNT)
                              .toList())));
            });
    stage.admin().alterPartitionReassignments(orders).all().get();
    stage.admin().electLeaders(ElectionType.PREFERRED, next.keySet()).partitions().get();
    awaitPartitions(
        stage,
        (partition, now) -> now.leader() != null && now.leader().id() == next.get(partition));
    return System.nanoTime();
  }

  private static void awaitPartitions(
      Stage stage, BiPredicate<TopicPartition, TopicPartitionInfo> condition) {
    stage.until(
        "the brokers to settle",
        () ->
            stage.partitions().entrySet().stream()
                .allMatch(each -> condition.test(each.getKey(), each.getValue())),
        stage.main);
  }

  /**
   * The job runs on behind the cut, until the brokers have given up its session and transaction.
   */
  private static long cut(Stage stage) throws Exception {
    String transaction = stage.freezeInTransaction(stage.main);
    stage.brokers.cutOffTheJob();
    stage.main.signal("CONT");
    stage.until(
        "the brokers to give the job up",
        () -> stage.groupIsEmpty() && stage.stateOf(transaction).name().startsWith("COMPLETE"),
        stage.main);
    stage.brokers.mend();
    return System.nanoTime();
  }

  private static long loseOffsets(Stage stage, boolean all) throws Exception {
    stage.main.terminate();
    stage.until("the group to be empty", stage::groupIsEmpty);
    if (all) {
      stage.admin().deleteConsumerGroups(List.of(stage.group())).all().get();
    } else {
      Map<TopicPartition, OffsetAndMetadata> back =
          new HashMap<>(
              stage
                  .admin()
                  .listConsumerGroupOffsets(stage.group())
                  .partitionsToOffsetAndMetadata()
                  .get());
      back.replaceAll((partition, at) -> new OffsetAndMetadata(at.offset() / 2));
      stage.admin().alterConsumerGroupOffsets(stage.group(), back).all().get();
    }
    long started = System.nanoTime();
    stage.start(stage.main);
    stage.until(
        "the job to skip its old input",
        () -> stage.main.timesLogged("applied already") > 0,
        stage.main);
    return started;
  }

  private static long crashInARelease(Stage stage) throws Exception {
    String id = stage.load.sendALongQueueThenItsDefinition();
    stage.until("the release to begin", () -> stage.load.hasColored(Map.of(id, 1L)), stage.main);
    long killed = crash(stage, false);
    stage.until(
        "the release to end", () -> stage.load.hasColored(Map.of(id, Load.LONG_QUEUE)), stage.main);
    return killed;
  }

  /** The stream thread waits in the middle of a transaction, which times out under it. */
  private static long longOutage(Stage stage) throws Exception {
    String transaction = stage.freezeInTransaction(stage.main);
    int before = stage.registry.faults();
    stage.registry.down();
    stage.load.useNewSchema();
    stage.main.signal("CONT");
    stage.until("the job to meet the outage", () -> stage.registry.faults() > before, stage.main);
    stage.until(
        "the broker to end the transaction",
        () -> stage.stateOf(transaction).name().startsWith("COMPLETE"),
        stage.main);
    boolean aborted = stage.stateOf(transaction) == TransactionState.COMPLETE_ABORT;
    stage.registry.healthy();
    if (aborted) {
      return System.nanoTime();
    }
    // The new schema came first in its transaction, so none was open.
    stage.catchUp(stage.main);
    return longOutage(stage);
  }

  /** The job keeps the schemas that it knows, so only a new one makes it meet the outage. */
  private static long outage(Stage stage, int requests, Consumer<FaultyRegistry> fault)
      throws Exception {
    int before = stage.registry.faults();
    fault.accept(stage.registry);
    stage.load.useNewSchema();
    stage.until(
        "the job to meet the outage",
        () -> stage.registry.faults() >= before + requests,
        stage.main);
    stage.registry.healthy();
    return System.nanoTime();
  }
}
