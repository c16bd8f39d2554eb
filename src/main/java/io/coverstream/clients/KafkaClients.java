package io.coverstream.clients;

import io.coverstream.settings.SettingException;
import io.coverstream.settings.Settings;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Plain Kafka clients, from the same settings as the job. As in Streams, a key with the prefix
 * {@code admin.}, {@code producer.} or {@code consumer.} applies to that client alone, and wins.
 */
public final class KafkaClients {
  /** Kafka's default, which a topic takes by default too. */
  public static final int DEFAULT_REQUEST_BYTES = 1 << 20;

  /** The job's largest rows and parts must fit, beside the most headers that an input may have. */
  private static final int MIN_REQUEST_BYTES = 1 << 19;

  /** A person is waiting, so give up sooner than Kafka's 60 s. */
  private static final String TIMEOUT_MS = "15000";

  private KafkaClients() {}

  public static Admin admin(Settings settings) {
    Map<String, Object> config = config(settings, "admin.");
    shortenTimeouts(config);
    return Admin.create(config);
  }

  /** Returns a producer that keeps the order of records, and adds none twice when it retries. */
  public static Producer<byte[], byte[]> producer(Settings settings) {
    Map<String, Object> config = config(settings, "producer.");
    config.put("enable.idempotence", "true");
    config.putIfAbsent("batch.size", "131072");
    config.putIfAbsent("max.block.ms", TIMEOUT_MS);
    return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** Returns a consumer of committed records, which is in no group and is to be assigned. */
  public static Consumer<byte[], byte[]> consumer(Settings settings) {
    Map<String, Object> config = config(settings, "consumer.");
    config.keySet().removeIf(key -> key.startsWith("group."));
    config.put("isolation.level", "read_committed");
    config.put("enable.auto.commit", "false");
    config.put("allow.auto.create.topics", "false");
    config.put("auto.offset.reset", "earliest");
    config.putIfAbsent("max.poll.records", "5000");
    shortenTimeouts(config);
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** Returns the producer's {@code max.request.size}, which bounds every record that we write. */
  public static int maxRequestBytes(Settings settings) {
    Object given =
        config(settings, "producer.").getOrDefault("max.request.size", DEFAULT_REQUEST_BYTES);
    String text = given.toString().strip();
    if (!text.matches("[0-9]{1,9}") || Integer.parseInt(text) < MIN_REQUEST_BYTES) {
      throw new SettingException(
          "max.request.size must be from " + MIN_REQUEST_BYTES + " to 999999999");
    }
    return Integer.parseInt(text);
  }

  private static void shortenTimeouts(Map<String, Object> config) {
    if (!config.containsKey("request.timeout.ms")) {
      config.putIfAbsent("default.api.timeout.ms", TIMEOUT_MS);
      config.put("request.timeout.ms", config.get("default.api.timeout.ms"));
    }
  }

  private static Map<String, Object> config(Settings settings, String prefix) {
    Map<String, Object> config = new HashMap<>(settings.given());
    settings
        .given()
        .forEach(
            (key, value) -> {
              if (key.startsWith(prefix)) {
                config.put(key.substring(prefix.length()), value);
              }
            });
    return config;
  }
}
