package io.coverstream.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.coverstream.clients.KafkaClients;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.local.EmbeddedRegistry;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.FaultyRegistry;
import io.coverstream.testing.JobProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.utils.Utils;

/**
 * Three brokers, a registry, two places for the job, and a load: all that a {@link Fault} acts on.
 */
final class Stage implements AutoCloseable {
  static final int PARTITIONS = 4;

  /** More than the edges that are sent before their definition. */
  static final int WAITING_EDGES = 40_000;

  final Random random;
  final List<Feed> feeds;
  final Brokers brokers;
  final FaultyRegistry registry;

  /** The settings of the job's users, who reach the registry with no proxy between. */
  final Deployment users;

  /** Between faults this instance runs alone. */
  Instance main;

  Instance other;
  Load load;
  int bulkHypergraphs;

  private final EmbeddedRegistry realRegistry;
  private final Set<String> defined = new HashSet<>();
  private Admin admin;

  Stage(Path dir, long seed) {
    random = new Random(seed);
    feeds = Feed.all(seed);
    brokers = new Brokers(dir);
    realRegistry = EmbeddedRegistry.start(dir.resolve("registry"), 0);
    registry = FaultyRegistry.start(realRegistry.url());
    users = new Deployment(brokers.forUsers(), realRegistry.url(), PARTITIONS).withTables();
    Deployment job = new Deployment(brokers.forTheJob(), registry.url(), PARTITIONS);
    job.settings().putAll(users.settings());
    job.settings().put("bootstrap.servers", brokers.forTheJob());
    job.settings().put("schema.registry.url", registry.url());
    job.settings().put("num.standby.replicas", "1");
    job.settings().put(Setting.WAITING_MAX_MS.key(), "86400000");
    job.settings().put(Setting.WAITING_MAX_EDGES.key(), Integer.toString(WAITING_EDGES));
    // A new instance gets partitions at once, and not after a minute of warming up.
    job.settings().put("acceptable.recovery.lag", "1000000000");
    main = new Instance(job, dir.resolve("a"));
    other = new Instance(job, dir.resolve("b"));
  }

  /** The first edges come before their definitions, and wait. */
  void open(int edgesPerSecond) throws Exception {
    brokers.startAll();
    admin = KafkaClients.admin(Settings.parse(users.settings()));
    main.start(false);
    main.process().awaitLog(JobProcess.RUNNING);
    try (TopicAdmin topics = new TopicAdmin(Settings.parse(users.settings()))) {
      // Only the users' own topic takes their odd timestamps.
      for (String side : List.of("before", "after")) {
        topics.set(
            users.topics().hyperedges(), "message.timestamp." + side + ".max.ms", "86400000");
      }
      until(
          "the new limits",
          () ->
              IntStream.range(0, 3 * Brokers.COUNT)
                  .allMatch(ask -> topics.ownSettings(users.topics().hyperedges()).size() == 2));
    }
    load = new Load(users, feeds, edgesPerSecond);
    until("edges of each feed", () -> load.sent().size() == feeds.size(), main);
    feeds.stream().filter(feed -> !feed.id().equals(Feed.LATE)).forEach(this::define);
    catchUp(main);
  }

  void defineTheRest() {
    feeds.stream().filter(feed -> !defined.contains(feed.id())).forEach(this::define);
  }

  void start(Instance instance) {
    instance.start(random.nextInt(3) == 0);
  }

  /** Makes the other instance the main one. */
  void swap() {
    Instance was = main;
    main = other;
    other = was;
  }

  /** Starts the other instance, and waits until both color edges. */
  void addOther() {
    start(other);
    awaitSharing();
  }

  void awaitSharing() {
    until("both instances to have partitions", this::isShared, main, other);
    catchUp(main, other);
  }

  /** Waits until each open hypergraph has colored an edge that is sent from now on. */
  void catchUp(Instance... alive) {
    Map<String, Long> next = new HashMap<>(load.sent());
    next.keySet().retainAll(defined);
    next.replaceAll((id, sent) -> sent + 1);
    until("assignments up to " + next, () -> load.hasColored(next), alive);
  }

  /** Stops an instance with SIGSTOP while it has a transaction open, and returns that one's id. */
  String freezeInTransaction(Instance instance) {
    return freeze(instance, false);
  }

  /** The same; {@code inCommit} asks for one that has sent its offsets, and has only to end. */
  String freeze(Instance instance, boolean inCommit) {
    List<String> open = new ArrayList<>();
    until(
        "an open transaction",
        () -> {
          // A seeded delay moves the moment about within the cycle of commits.
          Thread.sleep(random.nextInt(150));
          instance.signal("STOP");
          // Lets a commit that was already on its way land.
          Thread.sleep(30);
          Optional<String> found = openTransactionOf(instance);
          if (found.isPresent() && (!inCommit || hasOffsets(found.get()))) {
            open.add(found.get());
          }
          if (open.isEmpty()) {
            instance.signal("CONT");
          }
          return !open.isEmpty();
        },
        instance);
    return open.get(0);
  }

  TransactionState stateOf(String transaction) throws ExecutionException, InterruptedException {
    return describe(transaction).state();
  }

  String group() {
    return Settings.parse(users.settings()).applicationId();
  }

  Admin admin() {
    return admin;
  }

  /** Returns every partition of the cluster, Kafka's own included. */
  Map<TopicPartition, TopicPartitionInfo> partitions() throws Exception {
    Set<String> names = admin.listTopics(new ListTopicsOptions().listInternal(true)).names().get();
    Map<TopicPartition, TopicPartitionInfo> all = new HashMap<>();
    admin
        .describeTopics(names)
        .allTopicNames()
        .get()
        .forEach(
            (name, topic) ->
                topic
                    .partitions()
                    .forEach(each -> all.put(new TopicPartition(name, each.partition()), each)));
    return all;
  }

  boolean groupIsEmpty() throws Exception {
    return admin
        .describeConsumerGroups(List.of(group()))
        .all()
        .get()
        .get(group())
        .members()
        .isEmpty();
  }

  /** Waits for a condition, and fails at once if one of these instances ends. */
  void until(String what, Callable<Boolean> condition, Instance... alive) {
    await(what)
        .atMost(Deployment.PATIENCE)
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(50))
        .until(
            () -> {
              for (Instance instance : alive) {
                assertThat(instance.isAlive())
                    .withFailMessage(() -> "The job has ended:\n" + instance.process().log())
                    .isTrue();
              }
              return condition.call();
            });
  }

  @Override
  public void close() throws IOException {
    Utils.closeQuietly(load, "the load");
    if (admin != null) {
      admin.close(Duration.ZERO);
    }
    try (realRegistry;
        registry;
        brokers) {
      main.close();
      other.close();
    }
  }

  private void define(Feed feed) {
    load.define(feed);
    defined.add(feed.id());
  }

  private TransactionDescription describe(String transaction)
      throws ExecutionException, InterruptedException {
    return admin.describeTransactions(List.of(transaction)).description(transaction).get();
  }

  private boolean hasOffsets(String transaction) throws ExecutionException, InterruptedException {
    return describe(transaction).topicPartitions().stream()
        .anyMatch(partition -> partition.topic().equals("__consumer_offsets"));
  }

  /** An admin client that last saw the cluster without a broker fails to list its transactions. */
  void reconnect() {
    admin.close(Duration.ZERO);
    admin = KafkaClients.admin(Settings.parse(users.settings()));
  }

  private Optional<String> openTransactionOf(Instance instance) throws Exception {
    for (TransactionListing listing : admin.listTransactions().all().get()) {
      if (listing.state() == TransactionState.ONGOING && instance.owns(listing.transactionalId())) {
        return Optional.of(listing.transactionalId());
      }
    }
    return Optional.empty();
  }

  private boolean isShared() throws ExecutionException, InterruptedException {
    String id = group();
    ConsumerGroupDescription group = admin.describeConsumerGroups(List.of(id)).all().get().get(id);
    return group.groupState() == GroupState.STABLE && works(main, group) && works(other, group);
  }

  private static boolean works(Instance instance, ConsumerGroupDescription group) {
    return group.members().stream()
        .filter(member -> member.clientId().startsWith(instance.clientId()))
        .anyMatch(member -> !member.assignment().topicPartitions().isEmpty());
  }
}
