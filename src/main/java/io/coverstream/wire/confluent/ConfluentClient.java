package io.coverstream.wire.confluent;

import io.coverstream.wire.RecordType;
import io.coverstream.wire.registry.SchemaId;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** What {@link ConfluentSerde} needs of Confluent's classes. Their exceptions pass through. */
public interface ConfluentClient {
  /**
   * A writer's schema.
   *
   * @param hasRules whether it has domain or encoding rules
   * @param encoded whether it has encoding rules, so that a value's bytes may not be Avro's
   */
  record Written(Schema schema, boolean hasRules, boolean encoded) {}

  /** Writes a record, whose fields must be in the order of {@link Target#schema}. */
  interface Output {
    byte[] serialize(@Nullable Headers headers, Object record);
  }

  /** The schema that Confluent's serializer will write in, and the way to have it write. */
  record Target(Schema schema, Output output) {}

  /** Returns the subject of our record on a topic, by the configured strategies. */
  String subject(String topic, Schema ours);

  Written schema(SchemaId id, String subject);

  /** Reads a value in its writer's schema as generic data, and runs that schema's rules. */
  @Nullable Object deserialize(String topic, @Nullable Headers headers, byte[] bytes);

  /** Registers or finds the schema to write in. Empty if the subject has no version of ours. */
  Optional<Target> target(String topic, String subject, RecordType<?> type);

  void close();
}
