package io.coverstream.stream;

import static io.coverstream.stream.Records.edge;
import static io.coverstream.stream.Records.named;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.Hypergraph;
import io.coverstream.core.names.Limits;
import io.coverstream.wire.headers.DeadLetter;
import io.coverstream.wire.headers.RecordPosition;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;

class DeadLettersTest extends DriverTestBase {
  private static final byte[] KEY = "h".getBytes(UTF_8);

  @Test
  void eachBadEdgeGetsItsReasonKeepsItsBytesAndChangesNothing() {
    Driver job = start();
    job.define("h", named("a", "b"));
    byte[] good = job.bytesOf(edge("x", "a"));
    byte[] badText = good.clone();
    badText[good.length - 2] = (byte) 0xFF;
    byte[] hugeArray = Arrays.copyOf(good, 11);
    System.arraycopy(new byte[] {0, -2, -1, -1, -1, 0x07}, 0, hugeArray, 5, 6);
    String[] tooMany = Collections.nCopies(Limits.NODES_PER_EDGE + 1, "a").toArray(String[]::new);

    assertRefused(job, "missing-key", null, good);
    assertRefused(job, "missing-key", new byte[0], good);
    assertRefused(job, "invalid-utf8", new byte[] {(byte) 0xC3}, good);
    assertRefused(job, "too-large", new byte[Limits.NAME_BYTES + 1], good);
    assertRefused(job, "missing-value", KEY, null);
    assertRefused(job, "not-avro", KEY, "{\"nodes\": [\"a\"]}".getBytes(UTF_8));
    assertRefused(job, "not-avro", KEY, new byte[0]);
    assertRefused(job, "unknown-schema", KEY, new byte[] {0, 0, 1, 0, 0, 0, 0});
    assertRefused(job, "wrong-type", KEY, job.bytesOf(named("a")));
    assertRefused(job, "malformed", KEY, Arrays.copyOf(good, good.length - 2));
    assertRefused(job, "malformed", KEY, hugeArray);
    assertRefused(job, "invalid-utf8", KEY, badText);
    assertRefused(job, "empty-edge", KEY, job.bytesOf(edge("x")));
    assertRefused(job, "unknown-node", KEY, job.bytesOf(edge("x", "a", "c")));
    assertRefused(job, "too-large", KEY, job.bytesOf(edge("x".repeat(Limits.NAME_BYTES + 1), "a")));
    assertRefused(job, "too-large", KEY, job.bytesOf(edge("x", tooMany)));

    job.send("h", edge("x", "a"));
    assertThat(job.summaries()).containsExactly("x #1 color 1 +1 -1");
  }

  @Test
  void aBadDefinitionOpensNothing() {
    Driver job = start();
    List<CharSequence> none = List.of();
    job.define("h", named());
    job.define("h", named("a", "a"));
    job.define("h", named(""));
    job.define("h", new Hypergraph(List.of("a"), 1, "det", null, null, null, false));
    job.define("h", new Hypergraph(none, -1, "det", null, null, null, false));
    job.define("h", new Hypergraph(none, 1, "best", null, null, null, false));
    job.define("h", new Hypergraph(none, 1, "known-degree", null, null, null, false));
    job.define("h", new Hypergraph(none, 1, "det", 5L, null, null, false));
    assertThat(job.reasons()).hasSize(8).containsOnly("invalid-definition");

    job.define("h", new Hypergraph(none, Limits.NODES + 1, "det", null, null, null, false));
    job.raw(job.topics.hypergraphs(), KEY, job.bytesOf(edge("x", "a")));
    job.send("h", edge("x", "1"));
    assertThat(job.reasons()).containsExactly("too-large", "wrong-type");
    assertThat(job.assignments()).isEmpty();
  }

  @Test
  void theMessageNamesTheCauseAsHarmlessTextAndTheHeadersNameThePlace() {
    Driver job = start();
    job.define("h", named("a"));
    job.send("h", edge("fine", "a"));
    Header trace = new RecordHeader("traceparent", KEY);
    job.send("h", edge("x", "b\nforged\u001b[2J"), trace);

    TestRecord<byte[], byte[]> record = job.drain(job.topics.deadLetters()).get(0);
    DeadLetter letter = DeadLetter.in(record.headers()).orElseThrow();
    assertThat(letter.message()).contains("edge 'x'", "forged").doesNotContain("\n", "\u001b");
    assertThat(letter.origin()).isEqualTo(new RecordPosition("hyperedges", 0, 1));
    assertThat(record.headers()).contains(trace);
  }

  @Test
  void aDeadLetterThatWouldBeTooLargeIsCutAndSaysSo() {
    Driver job = start();
    job.define("h", named("a"));
    byte[] huge = new byte[1 << 20];
    Arrays.fill(huge, (byte) 'x');
    job.raw(job.topics.hyperedges(), KEY, huge);
    job.raw(job.topics.hyperedges(), huge, KEY);
    job.send("h", edge("x", "a"), new RecordHeader("big", huge));

    assertThat(job.drain(job.topics.deadLetters()))
        .hasSize(3)
        .allSatisfy(
            record -> {
              assertThat(record.key().length + record.value().length).isLessThan(4096);
              assertThat(record.headers().lastHeader("big")).isNull();
              assertThat(DeadLetter.in(record.headers()).orElseThrow().truncated()).isTrue();
            });
    assertThat(job.assignments()).isEmpty();
  }

  private static void assertRefused(Driver job, String reason, byte[] key, byte[] value) {
    job.raw(job.topics.hyperedges(), key, value);
    assertThat(job.drain(job.topics.deadLetters()))
        .singleElement()
        .satisfies(
            record -> {
              DeadLetter letter = DeadLetter.in(record.headers()).orElseThrow();
              assertThat(letter.reason()).as(letter.message()).isEqualTo(reason);
              assertThat(letter.truncated()).isFalse();
              assertThat(record.key()).isEqualTo(key);
              assertThat(record.value()).isEqualTo(value);
            });
  }
}
