package io.coverstream.audit;

import io.coverstream.settings.TopicNames;
import io.coverstream.wire.Reason;
import io.coverstream.wire.headers.DeadLetter;
import io.coverstream.wire.headers.RecordPosition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.common.TopicPartition;

/**
 * The input topics that were deleted and created again. Outputs name their input by offset, and a
 * new topic uses the same offsets for other records. So the position in an output that is older
 * than the new topic is given another topic's name, under which no record is found.
 */
final class ReplacedInputs {
  private static final String EARLIER = " (before it was created again";

  /** With broker timestamps, the outputs of one transaction differ a little in time. */
  private static final long SLACK_MS = 500;

  /** When the job took up each new topic, by its notices, in order. */
  private final Map<TopicPartition, List<Long>> times = new HashMap<>();

  private final Set<String> notYetNoticed = new HashSet<>();
  private final Set<String> names = new TreeSet<>();

  ReplacedInputs(TopicNames topics, TopicSnapshot snapshot) {
    snapshot.read(
        topics.deadLetters(),
        record ->
            DeadLetter.in(record.headers())
                .filter(letter -> letter.reason().equals(Reason.INPUT_REPLACED.code()))
                .ifPresent(letter -> add(letter.origin(), record.timestamp())));
    for (String input : List.of(topics.hypergraphs(), topics.hyperedges())) {
      if (snapshot.lacksOffsetsOf(input)) {
        notYetNoticed.add(input);
      }
    }
  }

  static boolean isEarlier(RecordPosition position) {
    return position.topic().contains(EARLIER);
  }

  /** Returns the position that an output of this time means. */
  RecordPosition resolve(RecordPosition input, long time) {
    long later =
        times.getOrDefault(new TopicPartition(input.topic(), input.partition()), List.of()).stream()
                .filter(noticed -> time < noticed - SLACK_MS)
                .count()
            + (notYetNoticed.contains(input.topic()) ? 1 : 0);
    if (later == 0) {
      return input;
    }
    names.add(input.topic());
    String name = input.topic() + EARLIER + (later == 1 ? ")" : ", " + later + " times)");
    return new RecordPosition(name, input.partition(), input.offset());
  }

  /** Returns the topics whose earlier records some output has named. */
  Set<String> names() {
    return names;
  }

  private void add(RecordPosition at, long time) {
    times
        .computeIfAbsent(new TopicPartition(at.topic(), at.partition()), first -> new ArrayList<>())
        .add(time);
  }
}
