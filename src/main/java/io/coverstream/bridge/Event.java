package io.coverstream.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.stream.input.InputRecord;
import org.jspecify.annotations.Nullable;

/** One record of the source topic. A part is parsed only if the mapping looks at it. */
final class Event {
  private final InputRecord record;
  private final EventReader reader;
  private @Nullable JsonNode value;

  Event(InputRecord record, EventReader reader) {
    this.record = record;
    this.reader = reader;
  }

  InputRecord record() {
    return record;
  }

  boolean isTombstone() {
    return record.value() == null;
  }

  JsonNode value() {
    if (value == null) {
      value = reader.value(record);
    }
    return value;
  }

  JsonNode key(boolean structured) {
    return reader.key(record, structured);
  }
}
