package io.coverstream.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.stream.input.InputRecord;
import org.jspecify.annotations.Nullable;

/** One record of the source topic, as it is written. A part is parsed only if it is looked at. */
final class PlainEvent implements Event {
  private final InputRecord record;
  private final EventReader reader;
  private @Nullable JsonNode value;

  PlainEvent(InputRecord record, EventReader reader) {
    this.record = record;
    this.reader = reader;
  }

  @Override
  public JsonNode value() {
    if (value == null) {
      value = reader.value(record);
    }
    return value;
  }

  @Override
  public JsonNode key(boolean structured) {
    return reader.key(record, structured);
  }

  @Override
  public JsonNode integerKey() {
    return EventReader.integerKey(record);
  }
}
