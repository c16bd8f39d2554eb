package io.coverstream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.clients.KafkaClients;
import io.coverstream.clients.TopicReader;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.runtime.Job;
import io.coverstream.wire.AvroSerdes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;

/** One application id with topics of its own, so that tests can share a cluster. */
public final class Deployment {
  public static final Duration PATIENCE = Duration.ofMinutes(3);

  private static final AtomicInteger NEXT = new AtomicInteger();

  private final Map<String, String> settings = new TreeMap<>();

  public Deployment(int partitions) {
    this(TestCluster.shared().bootstrapServers(), TestCluster.shared().registryUrl(), partitions);
  }

  public Deployment(String bootstrapServers, String registryUrl, int partitions) {
    String name = "test" + NEXT.incrementAndGet();
    settings.put("bootstrap.servers", bootstrapServers);
    settings.put("schema.registry.url", registryUrl);
    settings.put("application.id", name);
    settings.put(Setting.PARTITIONS.key(), Integer.toString(partitions));
    settings.put(Setting.HTTP_PORT.key(), "0");
    for (Setting setting : Setting.values()) {
      if (setting.name().startsWith("TOPIC_") && !setting.text(Map.of()).isEmpty()) {
        settings.put(setting.key(), name + "-" + setting.text(Map.of()));
      }
    }
  }

  /** Returns the settings themselves, for a test to change. */
  public Map<String, String> settings() {
    return settings;
  }

  /** Turns the tables of members and of groups on. */
  public Deployment withTables() {
    settings.put(Setting.TOPIC_MEMBERS.key(), settings.get("application.id") + "-members");
    settings.put(Setting.TOPIC_GROUPS.key(), settings.get("application.id") + "-groups");
    return this;
  }

  /** Returns the settings as environment variables. */
  public Map<String, String> variables() {
    Map<String, String> variables = new TreeMap<>();
    settings.forEach(
        (key, value) -> {
          String name = key.replace(Setting.PREFIX, "").replace('.', '_');
          variables.put("COVERSTREAM_" + name.toUpperCase(Locale.ROOT), value);
        });
    return variables;
  }

  public TopicNames topics() {
    return Settings.parse(settings).topics();
  }

  /** Returns a command line: these words, then every setting. */
  public List<String> command(String... words) {
    List<String> args = new ArrayList<>(List.of(words));
    settings.forEach((key, value) -> args.addAll(List.of("-X", key + "=" + value)));
    return args;
  }

  public Cli cli(String... words) {
    return Cli.run(command(words));
  }

  /** Starts the job in this JVM. Its topics exist when this returns. */
  public Job startJob(Path stateDir) {
    Map<String, String> all = new TreeMap<>(settings);
    all.put("state.dir", stateDir.toString());
    return Job.start(Settings.parse(all));
  }

  /** Starts {@code run} in a process, with its state in {@code dir}/state. */
  public JobProcess startProcess(Path dir, String... jvmOptions) {
    return JobProcess.start(
        dir,
        List.of(jvmOptions),
        Map.of(),
        command("run", "--state-dir", dir.resolve("state").toString()));
  }

  public Producer<byte[], byte[]> producer() {
    return KafkaClients.producer(Settings.parse(settings));
  }

  /** Produces values under one key, to a chosen partition or, for null, the usual one. */
  public <T extends SpecificRecord> void produce(
      String topic, Integer partition, String key, Class<T> type, List<T> values) {
    Serializer<T> serializer = AvroSerdes.of(type, settings).serializer();
    try (Producer<byte[], byte[]> producer = producer()) {
      for (T value : values) {
        var unused =
            producer.send(
                new ProducerRecord<>(
                    topic, partition, key.getBytes(UTF_8), serializer.serialize(topic, value)));
      }
    }
  }

  /** Waits for at least {@code count} committed records, and returns all that it read. */
  public List<ConsumerRecord<byte[], byte[]>> awaitRecords(String topic, int count) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    try (TopicReader reader = new TopicReader(Settings.parse(settings), topic)) {
      await(count + " records in " + topic)
          .atMost(PATIENCE)
          .pollInSameThread()
          .pollInterval(Duration.ofMillis(1))
          .until(
              () -> {
                reader.poll().forEach(records::add);
                return records.size();
              },
              size -> size >= count);
      reader.readUpTo(reader.ends(), records::add);
    }
    return records;
  }

  public List<ColorAssignment> awaitAssignments(int count) {
    return awaitValues(topics().assignments(), ColorAssignment.class, count);
  }

  public List<CoverCompleted> awaitCovers(int count) {
    return awaitValues(topics().covers(), CoverCompleted.class, count);
  }

  private <T extends SpecificRecord> List<T> awaitValues(String topic, Class<T> type, int count) {
    Deserializer<T> decoder = AvroSerdes.of(type, settings).deserializer();
    return awaitRecords(topic, count).stream()
        .map(record -> decoder.deserialize(topic, record.headers(), record.value()))
        .toList();
  }
}
