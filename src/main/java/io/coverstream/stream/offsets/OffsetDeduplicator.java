package io.coverstream.stream.offsets;

import io.coverstream.core.names.Text;
import io.coverstream.settings.SettingException;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.stream.offsets.InputTopicOffsets.Log;
import io.coverstream.stream.state.PartitionState;
import io.coverstream.stream.store.Stores;
import io.coverstream.wire.Reason;
import io.coverstream.wire.headers.RecordPosition;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sees to it that one task applies each input record once, whatever happens to the consumer group's
 * offsets, and reports the records that it will never get.
 *
 * <p>Offsets nearly always follow each other. Kafka is asked only when the task starts, and when an
 * offset goes back or jumps ahead.
 */
public final class OffsetDeduplicator {
  private static final Logger LOG = LoggerFactory.getLogger(OffsetDeduplicator.class);

  /** Transaction markers leave gaps up to about this size all the time. */
  private static final int SMALL_GAP = 64;

  private static final long SMALL_GAP_CHECK_MS = 10_000;

  /** An idle task still writes this often, which tells its standbys that they are up to date. */
  private static final long HEARTBEAT_MS = 3_600_000;

  /** Takes the notices of lost input. */
  public interface DeadLetters {
    void write(InputRecord record, Reason reason, String message, long now);
  }

  private record Notice(Reason reason, String message, RecordPosition position) {}

  private final class Input {
    final int number;
    final String topic;
    final String topicId;
    long next;
    boolean skipping;
    long lastCheck;
    boolean saving;

    Input(int number, String topic, String topicId) {
      this.number = number;
      this.topic = topic;
      this.topicId = topicId;
    }

    void save() {
      if (!saving) {
        saving = true;
        state.saveOffset(
            number,
            () -> {
              saving = false;
              return new InputOffset(topicId, next).encode();
            });
      }
    }

    @Override
    public String toString() {
      return "partition " + partition + " of the topic " + Text.quote(topic);
    }
  }

  private final int partition;
  private final InputTopicOffsets offsets;
  private final PartitionState state;
  private final DeadLetters output;
  private final Map<String, Input> inputs = new LinkedHashMap<>();

  /** What the start found. A processor cannot write output while it starts. */
  private final List<Notice> notices = new ArrayList<>();

  private long lastSaved;

  public OffsetDeduplicator(
      TopicNames topics,
      int partition,
      InputTopicOffsets offsets,
      PartitionState state,
      DeadLetters output) {
    this.partition = partition;
    this.offsets = offsets;
    this.state = state;
    this.output = output;
    Map<String, Log> found = offsets.describe(partition);
    List<String> lost =
        state.lostStores(
            found.values().stream().anyMatch(Log::isJobsOffset),
            IntStream.range(0, topics.inputs().size())
                .anyMatch(input -> InputOffset.saysStoresAreMarked(state.offsetOf(input))));
    if (!lost.isEmpty()) {
      throw Stores.lostState(
          "partition %d has lost rows of the stores %s, whose changelogs were deleted or cut short"
              .formatted(partition, lost));
    } else if (state.predatesOffsets()
        && !found.isEmpty()
        && found.values().stream().allMatch(log -> log.committed() < 0)) {
      throw new SettingException(
          ("partition %d has state from release 1.0, but the consumer group's offsets are gone, so"
                  + " the job cannot tell which input it has applied. If it had read everything, set them"
                  + " with kafka-consumer-groups.sh --reset-offsets --to-latest; or else start afresh with"
                  + " `coverstream reset`")
              .formatted(partition));
    }
    for (String topic : topics.inputs()) {
      Log log = found.get(topic);
      if (log != null) {
        inputs.put(
            topic, start(new Input(topics.inputs().indexOf(topic), topic, log.topicId()), log));
      }
    }
  }

  /**
   * Returns false for a record that the state already reflects, and records any other as applied.
   */
  public boolean admit(String topic, long offset, long now) {
    Input input = inputs.get(topic);
    if (input == null) {
      return true;
    } else if (offset < input.next && isReread(input, offset)) {
      return false;
    }
    input.skipping = false;
    long gap = offset - input.next;
    if (gap > SMALL_GAP || (gap > 0 && now - input.lastCheck >= SMALL_GAP_CHECK_MS)) {
      input.lastCheck = now;
      Log log = lookUp(input);
      noteLoss(
          input,
          Math.max(input.next, log.committed()),
          Math.min(offset, log.start()),
          "retention removed");
    }
    if (!notices.isEmpty()) {
      flush(now);
    }
    input.next = offset + 1;
    input.save();
    return true;
  }

  public void housekeep(long now) {
    if (!notices.isEmpty() || now - lastSaved >= HEARTBEAT_MS) {
      flush(now);
    }
  }

  /** Returns a number that grows with each record that is applied. */
  public long progress() {
    return inputs.values().stream().mapToLong(input -> input.next).sum();
  }

  private Input start(Input input, Log log) {
    byte[] row = state.offsetOf(input.number);
    InputOffset stored = row == null ? null : InputOffset.decode(row);
    if (stored == null) {
      // A job that is new to the topic has lost nothing of what went before.
      input.next = log.committed() < 0 ? log.start() : log.committed();
    } else if (stored.topicId().equals(log.topicId())) {
      input.next = stored.next();
      // The job's own offset can be ahead by transaction markers, and so can a copy of it.
      if (!log.isJobsOffset()
          && log.committed() <= log.end()
          && (input.next < log.start()
              || offsets.hasRecord(input.topic, partition, input.next, log.committed()))) {
        noteLoss(input, input.next, log.committed(), "the group's offset was set past");
        input.next = Math.max(input.next, log.committed());
      }
    } else {
      if (stored.next() > 0) {
        notices.add(
            new Notice(
                Reason.INPUT_REPLACED,
                "%s was deleted and created again after the job had read it up to offset %d; what followed there is lost, and the new topic is read from its start"
                    .formatted(input, stored.next()),
                new RecordPosition(input.topic, partition, stored.next())));
      }
      noteLoss(input, log.start(), log.committed(), "the group's offset was set past");
    }
    noteLoss(input, Math.max(input.next, log.committed()), log.start(), "retention removed");
    input.next = Math.max(input.next, log.start());
    return input;
  }

  private boolean isReread(Input input, long offset) {
    if (!input.skipping) {
      if (lookUp(input).end() < input.next) {
        LOG.error(
            "Kafka has truncated {} below offset {}, which the job had reached; its records from {} on are taken as new",
            input,
            input.next,
            offset);
        return false;
      }
      LOG.warn(
          "The group's offset went back to {} in {}; skipping up to {}, which is applied already",
          offset,
          input,
          input.next);
      input.skipping = true;
    }
    return true;
  }

  /** The records in hand could be of either topic, so only a fresh start can take up a new one. */
  private Log lookUp(Input input) {
    Log log = offsets.describe(partition).get(input.topic);
    if (log == null || !log.topicId().equals(input.topicId)) {
      throw new KafkaException(
          "the topic "
              + Text.quote(input.topic)
              + " was deleted while the job read it; start the job again");
    }
    return log;
  }

  private void noteLoss(Input input, long from, long to, String cause) {
    if (from < to) {
      notices.add(
          new Notice(
              Reason.INPUT_LOST,
              "%s offsets %d to %d of %s before the job had read them"
                  .formatted(cause, from, to - 1, input),
              new RecordPosition(input.topic, partition, from)));
    }
  }

  private void flush(long now) {
    for (Notice notice : notices) {
      LOG.error("{}: {}", notice.reason().code(), notice.message());
      output.write(
          new InputRecord(null, null, new RecordHeaders(), now, notice.position()),
          notice.reason(),
          notice.message(),
          now);
    }
    notices.clear();
    inputs.values().forEach(Input::save);
    lastSaved = now;
  }
}
