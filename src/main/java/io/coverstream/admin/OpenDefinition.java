package io.coverstream.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.avro.Hypergraph;
import io.coverstream.clients.TopicReader;
import io.coverstream.core.names.Text;
import io.coverstream.settings.Settings;
import io.coverstream.stream.input.CheckedDefinition;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.ValueDecoder;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * What the definitions topic says that a hypergraph is open with. It serves to warn and never to
 * refuse, since the job has the last word and compaction may have removed the record it took.
 *
 * @param readable false for a user who may write the topic and not read it
 */
public record OpenDefinition(String id, boolean readable, @Nullable CheckedDefinition checked) {

  public static OpenDefinition read(Settings settings, String id) {
    return readAll(settings, List.of(id)).get(0);
  }

  /** Reads the topic once for all the ids. */
  public static List<OpenDefinition> readAll(Settings settings, Collection<String> ids) {
    Map<Bytes, List<ConsumerRecord<byte[], byte[]>>> histories = new LinkedHashMap<>();
    ids.forEach(id -> histories.put(Bytes.wrap(HypergraphProducer.keyOf(id)), new ArrayList<>()));
    try (TopicReader reader = new TopicReader(settings, settings.topics().hypergraphs())) {
      reader.readAll(
          record ->
              Optional.ofNullable(histories.get(Bytes.wrap(record.key())))
                  .ifPresent(history -> history.add(record)));
    } catch (AuthorizationException e) {
      return ids.stream().map(id -> new OpenDefinition(id, false, null)).toList();
    }
    ValueDecoder<Hypergraph> decoder = new ValueDecoder<>(Hypergraph.class, settings);
    return histories.entrySet().stream()
        .map(
            each ->
                new OpenDefinition(
                    new String(each.getKey().get(), UTF_8),
                    true,
                    openAfter(each.getValue(), decoder)))
        .toList();
  }

  private static @Nullable CheckedDefinition openAfter(
      List<ConsumerRecord<byte[], byte[]>> history, ValueDecoder<Hypergraph> decoder) {
    if (history.stream().map(ConsumerRecord::partition).distinct().count() > 1) {
      history.sort(Comparator.comparingLong(ConsumerRecord::timestamp));
    }
    CheckedDefinition open = null;
    for (ConsumerRecord<byte[], byte[]> record : history) {
      if (record.value() == null) {
        open = null;
      } else if (open == null) {
        open = validOrNull(decoder, record);
      }
    }
    return open;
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
