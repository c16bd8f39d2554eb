package io.coverstream.stream.input;

import io.coverstream.avro.Change;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.settings.Settings;
import io.coverstream.wire.EdgeTopicDecoder;
import io.coverstream.wire.ValueDecoder;
import io.coverstream.wire.headers.InputHeaders;

/** Decodes the records of both input topics. Thread-safe. */
public final class InputDecoder {
  private final String definitionTopic;
  private final ValueDecoder<Hypergraph> definitions;
  private final EdgeTopicDecoder edges;

  public InputDecoder(Settings settings) {
    definitionTopic = settings.topics().hypergraphs();
    definitions = new ValueDecoder<>(Hypergraph.class, settings);
    edges = new EdgeTopicDecoder(settings);
  }

  /** Throws {@link BadRecordException} if the record is at fault. */
  public Input decode(InputRecord record) {
    String topic = record.origin().topic();
    if (topic.equals(definitionTopic) && record.value() == null) {
      String change = InputHeaders.changeOf(record.headers());
      return change == null ? new Input.Tombstone() : CheckedChange.ofTombstone(change);
    }
    InputChecks.checkHeaders(record);
    if (topic.equals(definitionTopic)) {
      return new Input.Define(definitions.decode(topic, record.headers(), record.value()));
    }
    Object value = edges.decode(topic, record.headers(), record.value());
    return value instanceof Change change
        ? CheckedChange.of(change, InputHeaders.isReplayed(record.headers()))
        : new Input.Edge((Hyperedge) value);
  }
}
