package io.coverstream.settings;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.kafka.common.utils.Utils;

/**
 * The names of the job's topics.
 *
 * @param reroute the internal topic that carries a record to its hypergraph's partition
 */
public record TopicNames(
    String hypergraphs,
    String hyperedges,
    String assignments,
    String covers,
    String deadLetters,
    String reroute) {

  public TopicNames {
    Set<String> seen = new HashSet<>();
    for (String name :
        List.of(hypergraphs, hyperedges, assignments, covers, deadLetters, reroute)) {
      if (!seen.add(name)) {
        throw new SettingException("two coverstream.topic settings name the topic '" + name + "'");
      }
    }
  }

  /** Returns the topics that the job reads. Their order is part of the stored format. */
  public List<String> inputs() {
    return List.of(hypergraphs, hyperedges, reroute);
  }

  /** Returns the topics that the job writes, but for its changelogs. */
  public List<String> written() {
    return List.of(assignments, covers, deadLetters, reroute);
  }

  /** Returns the partition that Kafka's Java producer picks for a key. */
  public static int partitionOf(byte[] key, int partitions) {
    return Utils.toPositive(Utils.murmur2(key)) % partitions;
  }
}
