package io.coverstream.audit;

import io.coverstream.clients.Causes;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.clients.TopicReader;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.Stores;
import io.coverstream.wire.PollInterceptor;
import io.coverstream.wire.headers.RecordPosition;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a live cluster's topics in an order that makes the cut consistent.
 *
 * <p>A transaction's records are all in the log before any becomes visible. So once some are known
 * to be committed, the rest lie under the other topics' high watermarks as measured afterwards.
 */
final class ClusterSnapshot implements TopicSnapshot {

  private final Settings settings;
  private final TopicAdmin admin;
  private final TopicNames topics;
  private final Map<TopicPartition, Long> consumed;
  private final String queues;
  private @Nullable Set<Bytes> gatesAtCut;
  private final Map<TopicPartition, Long> settled;
  private final Map<String, Map<TopicPartition, Long>> ends = new HashMap<>();
  private final Map<TopicPartition, Long> beginnings = new HashMap<>();
  private final Set<String> compacted = new HashSet<>();
  private final Set<String> trimmed = new HashSet<>();

  ClusterSnapshot(Settings settings, TopicAdmin admin) {

    // Lets the serdes ask once a poll, and not once a record, about a schema that is gone.
    this.settings = settings.withDefault("interceptor.classes", PollInterceptor.class.getName());
    this.admin = admin;
    topics = settings.topics();
    consumed = committed();
    queues = Stores.changelog(settings.applicationId(), Stores.WAITING);
    try {
      // Before the outputs: what has left a queue by this cut has its answer in theirs.
      ends.put(queues, admin.decidedEnds(queues));
    } catch (AuthorizationException e) {
      ends.remove(queues);
    }
    topics.outputs().forEach(admin::requireTopic);
    List.of(topics.hypergraphs(), topics.hyperedges()).forEach(admin::requireTopic);
    settled = new HashMap<>(admin.decidedEnds(topics.covers()));
    if (!topics.tables().isEmpty()) {
      settled.putAll(admin.decidedEnds(topics.assignments()));
      topics.tables().forEach(table -> ends.put(table, admin.decidedEnds(table)));
    }
    for (String output : List.of(topics.assignments(), topics.covers(), topics.deadLetters())) {
      ends.put(output, admin.decidedEnds(output));
    }
    ends.put(topics.reroute(), admin.decidedEnds(topics.reroute()));
    // The job reads only committed input, so a user's open transaction need not be waited for.
    for (String input : List.of(topics.hypergraphs(), topics.hyperedges())) {
      ends.put(input, admin.ends(admin.partitions(List.of(input)), IsolationLevel.READ_COMMITTED));
    }
    compacted.add(topics.hypergraphs());
    admin
        .setting(ends.keySet(), TopicConfig.CLEANUP_POLICY_CONFIG)
        .forEach(
            (topic, policy) -> {
              if (policy.contains(TopicConfig.CLEANUP_POLICY_COMPACT)) {
                compacted.add(topic);
              }
            });
  }

  @Override
  public void read(String topic, Consumer<ConsumerRecord<byte[], byte[]>> visitor) {
    Map<TopicPartition, Long> upTo = ends.get(topic);
    if (upTo == null || upTo.isEmpty()) {
      return;
    }
    try (TopicReader reader = new TopicReader(settings, topic)) {
      if (topic.equals(topics.reroute())) {
        Map<TopicPartition, Long> unread = new HashMap<>(consumed);
        unread.keySet().retainAll(upTo.keySet());
        reader.seek(unread);
      }
      reader.readUpTo(
          upTo,
          record -> {
            visitor.accept(record);
            return true;
          });
      // Measured last, since retention goes on during the read.
      Map<TopicPartition, Long> firsts = reader.beginnings();
      beginnings.putAll(firsts);
      if (firsts.values().stream().anyMatch(first -> first > 0)) {
        trimmed.add(topic);
      }
    }
  }

  @Override
  public boolean isConsumed(RecordPosition input) {
    return isBefore(input, consumed);
  }

  /** With no permission to read the queues' changelog, any hypergraph may have a queue. */
  @Override
  public boolean mayHoldRecordsOf(String hypergraph) {
    if (gatesAtCut == null) {
      Set<Bytes> gates = new HashSet<>();
      try {
        read(
            queues,
            row -> {
              if (row.value() == null) {
                gates.remove(Bytes.wrap(row.key()));
              } else if (StoreKeys.isGate(row.key())) {
                gates.add(Bytes.wrap(row.key()));
              }
            });
      } catch (AuthorizationException e) {
        ends.remove(queues);
      }
      gatesAtCut = gates;
    }
    return !ends.containsKey(queues) || gatesAtCut.contains(Bytes.wrap(StoreKeys.gate(hypergraph)));
  }

  @Override
  public boolean lacksOffsetsOf(String topic) {
    // Read again, since the job's first commit may have come just before the cut.
    Set<TopicPartition> now = committed().keySet();
    return !now.isEmpty() && now.stream().noneMatch(partition -> partition.topic().equals(topic));
  }

  @Override
  public boolean isSettled(RecordPosition output) {
    return isBefore(output, settled);
  }

  @Override
  public boolean mayLack(RecordPosition record) {
    return compacted.contains(record.topic())
        ? isBefore(record, ends.getOrDefault(record.topic(), Map.of()))
        : isBefore(record, beginnings);
  }

  @Override
  public boolean mayLackAny(String topic) {
    return compacted.contains(topic) || trimmed.contains(topic);
  }

  private Map<TopicPartition, Long> committed() {
    try {
      return admin.committed(settings.applicationId());
    } catch (KafkaException e) {
      if (Causes.include(e, AuthorizationException.class)) {
        return Map.of();
      }
      throw e;
    }
  }

  private static boolean isBefore(RecordPosition record, Map<TopicPartition, Long> offsets) {
    TopicPartition partition = new TopicPartition(record.topic(), record.partition());
    return record.offset() >= 0 && record.offset() < offsets.getOrDefault(partition, 0L);
  }
}
