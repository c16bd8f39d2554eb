package io.coverstream.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.coverstream.avro.CoverCompleted;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.core.names.Limits;
import io.coverstream.settings.Setting;
import io.coverstream.settings.TopicNames;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.FaultyRegistry;
import io.coverstream.testing.JobProcess;
import io.coverstream.testing.TestCluster;
import io.coverstream.wire.AvroSerdes;
import io.coverstream.wire.headers.DeadLetter;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Bad records by the thousand, and the limits, against a job process with a small heap. */
class FloodsIT {
  private static final int FLOOD = 20_000;
  private static final byte[] KEY = "h".getBytes(UTF_8);

  /** One partition, so that good edges stand in line behind every bad one. */
  private final Deployment deployment = new Deployment(1);

  private final TopicNames topics = deployment.topics();
  private final Sample sample = new Sample(deployment);
  private final Serializer<Hyperedge> encoder =
      AvroSerdes.of(Hyperedge.class, deployment.settings()).serializer();
  private final FaultyRegistry registry = FaultyRegistry.start(TestCluster.shared().registryUrl());
  private JobProcess job;
  private int good;

  @TempDir Path dir;

  @AfterEach
  void stop() {
    try (registry) {
      if (job != null) {
        job.close();
      }
    }
  }

  @Test
  void floodsOfBadRecordsBecomeDeadLettersAndGoodEdgesGetThrough() {
    deployment.settings().put(Setting.WAITING_MAX_EDGES.key(), "1000");
    startJob("-Xmx64m");
    sample.define("h");
    byte[] valid = encode(new Hyperedge("e", List.of("a")));

    flood(FLOOD, i -> record(KEY, ByteBuffer.wrap(valid.clone()).putInt(1, 1_000_000 + i).array()));
    // The work is in the requests, and counting them needs no clock.
    assertThat(registry.requests().size()).isLessThan(FLOOD / 20);
    flood(FLOOD, i -> record(("undefined" + i).getBytes(UTF_8), valid));
    // No id, then an array of about 2^31 names, or of one name as long.
    flood(2_000, i -> record(KEY, withPayload(valid, 0, 0xF0, 0xFF, 0xFF, 0xFF, 0x0F)));
    flood(2_000, i -> record(KEY, withPayload(valid, 0, 2, 0xF0, 0xFF, 0xFF, 0xFF, 0x0F)));
    // Together more than the heap, and each too large to copy into a dead letter.
    byte[] huge = new byte[1_048_000];
    Arrays.fill(huge, (byte) '{');
    flood(100, i -> record(KEY, huge));
    flood(10, i -> record(null, valid));
    flood(10, i -> record(KEY, null));
    flood(10, i -> record(new byte[] {(byte) 0xFF}, valid));

    assertThat(sample.colors("h", good)).isEqualTo(Sample.expected(good));
    List<DeadLetter> letters = sample.deadLetters(0);
    Map<String, Long> reasons =
        letters.stream().collect(groupingBy(DeadLetter::reason, counting()));
    assertThat(reasons)
        .contains(
            entry("unknown-schema", (long) FLOOD),
            entry("waiting-full", FLOOD - 10_000L),
            entry("not-avro", 100L),
            entry("missing-key", 10L),
            entry("missing-value", 10L),
            entry("invalid-utf8", 10L));
    assertThat(reasons.getOrDefault("malformed", 0L) + reasons.getOrDefault("too-large", 0L))
        .isEqualTo(4_000);
    assertThat(letters).filteredOn(DeadLetter::truncated).hasSize(100);
    assertThat(job.terminate()).isZero();
    assertThat(sample.verifyOnceRead()).contains("taken to be waiting: 10,000", "No violations.");
  }

  @Test
  void aMillionNodesAreCoveredAcrossACrashAndOneMoreIsRefused() {
    deployment.settings().put("group.instance.id", "only");
    startJob("-Xmx256m");
    sample.define("too-many", numbered(Limits.NODES + 1));
    sample.define("absurd", numbered(Integer.MAX_VALUE));
    sample.define("h", numbered(Limits.NODES));
    sample.awaitDefinitions();
    List<Hyperedge> slices =
        IntStream.range(0, Limits.NODES / Limits.NODES_PER_EDGE).mapToObj(FloodsIT::slice).toList();
    sample.send("h", null, slices.subList(0, 5));
    sample.colors("h", 5);
    job.close();

    startJob("-Xmx256m");
    String longest = "x".repeat(Limits.NAME_BYTES);
    sample.send(longest + "x", null, 1, 1);
    sample.send(
        "h",
        null,
        List.of(
            new Hyperedge("wide", Collections.nCopies(Limits.NODES_PER_EDGE + 1, "1")),
            new Hyperedge(longest + "x", List.of("1"))));
    sample.send("h", null, slices.subList(5, slices.size()));
    sample.send("h", null, List.of(new Hyperedge(longest, List.of("1000000"))));

    assertThat(sample.colors("h", 11)).hasSize(11);
    assertThat(deployment.awaitCovers(1))
        .extracting(CoverCompleted::getSequence)
        .containsExactly(10L);
    assertThat(sample.deadLetters(5)).hasSize(5).allMatch(l -> l.reason().equals("too-large"));
    assertThat(job.terminate()).isZero();
    try (JobProcess audit =
        JobProcess.start(dir, List.of("-Xmx64m"), Map.of(), deployment.command("verify"))) {
      assertThat(audit.awaitExit()).as(audit.log()).isZero();
      assertThat(audit.log()).contains("Covers: 1", "No violations.");
    }
  }

  private void startJob(String heap) {
    List<String> command =
        deployment.command(
            "run",
            "--state-dir=" + dir.resolve("state"),
            "--schema-registry-url=" + registry.url());
    job = JobProcess.start(dir, List.of(heap, "-XX:+ExitOnOutOfMemoryError"), Map.of(), command);
    job.awaitLog(JobProcess.RUNNING);
  }

  /** Sends bad records, then one good edge, and waits for that edge's color. */
  private void flood(int count, IntFunction<ProducerRecord<byte[], byte[]>> bad) {
    try (Producer<byte[], byte[]> producer = deployment.producer()) {
      for (int i = 0; i < count; i++) {
        var unused = producer.send(bad.apply(i));
      }
    }
    good++;
    sample.send("h", null, good, good);
    try {
      sample.colors("h", good);
    } catch (RuntimeException e) {
      throw new AssertionError("A good edge is stuck:\n" + job.log(), e);
    }
  }

  private ProducerRecord<byte[], byte[]> record(byte[] key, byte[] value) {
    return new ProducerRecord<>(topics.hyperedges(), key, value);
  }

  private byte[] encode(Hyperedge edge) {
    return encoder.serialize(topics.hyperedges(), edge);
  }

  private static byte[] withPayload(byte[] framed, int... payload) {
    ByteBuffer value = ByteBuffer.allocate(5 + payload.length).put(framed, 0, 5);
    Arrays.stream(payload).forEach(each -> value.put((byte) each));
    return value.array();
  }

  private static Hypergraph numbered(int nodes) {
    return new Hypergraph(List.of(), nodes, "guarded", null, null, null, false);
  }

  private static Hyperedge slice(int number) {
    int first = number * Limits.NODES_PER_EDGE + 1;
    return new Hyperedge(
        "slice" + number,
        IntStream.range(first, first + Limits.NODES_PER_EDGE)
            .<CharSequence>mapToObj(Integer::toString)
            .toList());
  }
}
