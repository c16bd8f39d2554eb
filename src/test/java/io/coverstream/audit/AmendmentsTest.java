package io.coverstream.audit;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.Change;
import io.coverstream.wire.headers.InputHeaders;
import io.coverstream.wire.headers.RecordPosition;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.Test;

class AmendmentsTest {
  private final Amendments amendments = new Amendments();

  @Test
  void amendmentsOfOnePartKeepTheirPlacesAmongThoseOfSeveral() {
    add(1, "first", 2, 9);
    add(1, "third", 2, 8);
    add(0, "first", 2, 9);
    add(0, "second", 1, 7);
    add(0, "third", 2, 8);

    assertThat(upTo("third", 3)).containsExactly("first", "second", "third");
  }

  @Test
  void crossedAmendmentsGoByTheirTimestamps() {
    add(0, "later", 2, 2);
    add(0, "earlier", 2, 3);
    add(1, "earlier", 2, 1);
    add(1, "later", 2, 4);

    assertThat(upTo("later", 2)).containsExactly("earlier", "later");
  }

  @Test
  void theOutputsDecideBetweenPartitionsThatKeepNoOrder() {
    add(0, "overtaken", 1, 1);
    add(1, "quicker", 1, 2);
    Generation generation = new Generation(0, "h", new RecordPosition("hypergraphs", 0, 0), 0);
    amendments.named(generation, new Revision(2, "overtaken"));
    amendments.named(generation, new Revision(1, "quicker"));

    assertThat(upTo("overtaken", 2)).containsExactly("quicker", "overtaken");
  }

  @Test
  void oneDeadLetterRefusesAllThePartsOfAnAmendment() {
    amendments.add(change("refused", 2), record(1, 1), true);
    add(0, "refused", 2, 1);
    add(0, "cure", 1, 2);
    assertThat(upTo("cure", 2)).isNull();
  }

  @Test
  void aReplayedAmendmentComesWhereItsCopyIs() {
    add(0, "refused", 2, 1);
    add(0, "cure", 1, 2);
    amendments.add(change("refused", 2), record(1, 1), true);
    ConsumerRecord<byte[], byte[]> copy = record(1, 3);
    copy.headers().add(InputHeaders.REPLAY_OF, new byte[] {'0'});
    amendments.add(change("refused", 2), copy, false);

    assertThat(upTo("refused", 2)).containsExactly("cure", "refused");
  }

  private void add(int partition, String id, int parts, long time) {
    amendments.add(change(id, parts), record(partition, time), false);
  }

  private List<String> upTo(String id, int count) {
    List<Change> found = amendments.upTo(id, count);
    return found == null ? null : found.stream().map(each -> each.getId().toString()).toList();
  }

  private static Change change(String id, int parts) {
    return Change.newBuilder().setId(id).setKind("amend").setParts(parts).build();
  }

  private static ConsumerRecord<byte[], byte[]> record(int partition, long time) {
    return new ConsumerRecord<>(
        "hyperedges",
        partition,
        0,
        time,
        TimestampType.CREATE_TIME,
        0,
        0,
        null,
        null,
        new RecordHeaders(),
        Optional.empty());
  }
}
