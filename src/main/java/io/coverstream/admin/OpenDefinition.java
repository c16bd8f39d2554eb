package io.coverstream.admin;

import io.coverstream.avro.Hypergraph;
import io.coverstream.clients.TopicReader;
import io.coverstream.core.names.Text;
import io.coverstream.settings.Settings;
import io.coverstream.stream.input.CheckedDefinition;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.ValueDecoder;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;

/**
 * What the definitions topic says that a hypergraph is open with. It serves to warn and never to
 * refuse, since the job has the last word and compaction may have removed the record it took.
 *
 * @param readable false for a user who may write the topic and not read it
 */
public record OpenDefinition(String id, boolean readable, @Nullable CheckedDefinition checked) {

  public static OpenDefinition read(Settings settings, String id) {
    byte[] key = HypergraphProducer.keyOf(id);
    List<ConsumerRecord<byte[], byte[]>> history = new ArrayList<>();
    try (TopicReader reader = new TopicReader(settings, settings.topics().hypergraphs())) {
      reader.readAll(
          record -> {
            if (Arrays.equals(record.key(), key)) {
              history.add(record);
            }
          });
    } catch (KafkaException e) {
      if (e instanceof AuthorizationException) {
        return new OpenDefinition(id, false, null);
      }
      throw e;
    }
    if (history.stream().map(ConsumerRecord::partition).distinct().count() > 1) {
      history.sort(Comparator.comparingLong(ConsumerRecord::timestamp));
    }
    ValueDecoder<Hypergraph> decoder = new ValueDecoder<>(Hypergraph.class, settings);
    CheckedDefinition open = null;
    for (ConsumerRecord<byte[], byte[]> record : history) {
      if (record.value() == null) {
        open = null;
      } else if (open == null) {
        open = validOrNull(decoder, record);
      }
    }
    return new OpenDefinition(id, true, open);
  }

  /** Warns, and returns true, if the topic shows that the id is not open. */
  public boolean warnIfNotOpen(String consequence, PrintWriter err) {
    if (readable && checked == null) {
      err.printf("Warning: %s is not defined. %s.%n", Text.quote(id), consequence);
    }
    return readable && checked == null;
  }

  /** Warns, and returns true, if the job is going to refuse this definition. */
  public boolean warnIfOtherThan(Hypergraph definition, PrintWriter err) {
    CheckedDefinition wanted = CheckedDefinition.of(definition);
    if (checked != null && !checked.definition().equals(wanted.definition())) {
      err.printf(
          "Warning: %s is already open with %s, so the job will make this definition a dead"
              + " letter. Close the hypergraph first, or use another id.%n",
          Text.quote(id), wanted.differenceFrom(checked.definition()));
      return true;
    }
    return false;
  }

  static @Nullable CheckedDefinition validOrNull(
      ValueDecoder<Hypergraph> decoder, ConsumerRecord<byte[], byte[]> record) {
    try {
      return CheckedDefinition.of(decoder.decode(record));
    } catch (BadRecordException e) {
      return null;
    }
  }
}
