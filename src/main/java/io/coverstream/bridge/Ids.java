package io.coverstream.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.names.Text;
import io.coverstream.settings.Settings;
import io.coverstream.settings.UsageException;
import io.coverstream.wire.headers.RecordPosition;
import java.util.zip.CRC32;

/** The ids that a bridge makes up. Kafka and the job store them, so they must never change. */
final class Ids {
  /** With a digest, a partition, an offset and another digest, this still makes a valid id. */
  private static final int TOPIC_CHARS = 200;

  private Ids() {}

  /**
   * Returns the bridge's consumer group. Two bridges from one topic to different hypergraphs must
   * not share one, or each would get only some of the events. Nor may a table go on from a plain
   * bridge's offsets, since it would not know the rows before them.
   */
  static String ofGroup(BridgeOptions options, Settings settings) {
    String job = settings.applicationId();
    String given = options.group();
    if (given == null) {
      String target =
          options.hypergraph() != null ? "=" + options.hypergraph() : options.hypergraphFrom();
      return job
          + "-bridge-"
          + options.from()
          + "-"
          + digest((options.table() ? "table " : "") + target);
    } else if (!given.matches("[\\w.-]+")) {
      throw new UsageException(
          "--group takes letters, digits, '.', '_' and '-', not " + Text.quote(given));
    } else if (given.equals(job)) {
      throw new UsageException("--group " + given + " is the job's own group; choose another");
    }
    return given;
  }

  /** Returns the id of an edge that has none, such as {@code orders-0@17}. */
  static String ofEdge(RecordPosition source) {
    String topic = source.topic();
    String shortened =
        topic.length() <= TOPIC_CHARS ? topic : topic.substring(0, TOPIC_CHARS) + digest(topic);
    return shortened + "-" + source.partition() + "@" + source.offset();
  }

  /**
   * Returns the id of a withdrawal, which is the same on a retry. A new group that reads the topic
   * again sends the withdrawn edge again, so the job must not take its withdrawal for a repeat.
   */
  static String ofWithdrawal(RecordPosition source, String group) {
    return ofEdge(source) + "/" + digest(group);
  }

  private static String digest(String text) {
    CRC32 crc = new CRC32();
    crc.update(text.getBytes(UTF_8));
    return "%08x".formatted(crc.getValue());
  }
}
