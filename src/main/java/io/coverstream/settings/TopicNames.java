package io.coverstream.settings;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/**
 * The names of the job's topics.
 *
 * @param reroute the internal topic that carries a record to its hypergraph's partition
 * @param members empty if the job does not write that table, and likewise {@code groups}
 */
public record TopicNames(
    String hypergraphs,
    String hyperedges,
    String assignments,
    String covers,
    String deadLetters,
    String reroute,
    String members,
    String groups) {

  public TopicNames {
    Set<String> seen = new HashSet<>();
    for (String name :
        List.of(
            hypergraphs, hyperedges, assignments, covers, deadLetters, reroute, members, groups)) {
      if (!name.isEmpty() && !seen.add(name)) {
        throw new SettingException("two coverstream.topic settings name the topic '" + name + "'");
      }
    }
  }

  /** Returns the topics that the job reads. Their order is part of the stored format. */
  public List<String> inputs() {
    return List.of(hypergraphs, hyperedges, reroute);
  }

  /** Returns the topics that the job writes for its users. */
  public List<String> outputs() {
    return Stream.concat(Stream.of(assignments, covers, deadLetters), tables().stream()).toList();
  }

  /** Returns those of them that are tables. */
  public List<String> tables() {
    return Stream.of(members, groups).filter(name -> !name.isEmpty()).toList();
  }

  /** Returns the topics that the job writes, but for its changelogs. */
  public List<String> written() {
    return Stream.concat(outputs().stream(), Stream.of(reroute)).toList();
  }

  /** Returns the partition that Kafka's Java producer picks for a key. */
  public static int partitionOf(byte[] key, int partitions) {
    return Utils.toPositive(Utils.murmur2(key)) % partitions;
  }
}
