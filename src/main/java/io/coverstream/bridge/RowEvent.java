package io.coverstream.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import java.util.Set;

/**
 * A change to one row of a table, with Connect's schema and Debezium's envelope taken off.
 *
 * @param value the row as it is now; after a delete, what the event has of the row as it was
 * @param before the row as it was, which is not an object unless the event has it
 * @param typeless whether Debezium wrote it with no schema, so that a decimal looks like a string
 */
record RowEvent(
    InputRecord record,
    EventReader reader,
    boolean deleted,
    JsonNode value,
    JsonNode before,
    boolean typeless)
    implements Event {
  /** Debezium's create, read in a snapshot, update, delete and truncate. */
  private static final Set<String> OPERATIONS = Set.of("c", "r", "u", "d", "t");

  static RowEvent read(InputRecord record, EventReader reader) {
    JsonNode whole = reader.value(record);
    JsonNode value = ConnectJson.payload(whole);
    boolean typeless = !ConnectJson.isWrapped(whole) && !EventReader.namesASchema(record);
    String operation = value.path("op").asText();
    if (!OPERATIONS.contains(operation)
        || !(value.has("after") || value.has("before") || value.path("source").has("connector"))) {
      JsonNode flag = value.path("__deleted");
      boolean deleted = value.isNull() || flag.asText().equals("true");
      return new RowEvent(record, reader, deleted, value, flag, typeless && !flag.isMissingNode());
    }
    // MongoDB's connector sends a document as a string.
    JsonNode before = JsonTree.embedded(value.path("before"));
    JsonNode after = JsonTree.embedded(value.path("after"));
    if (operation.equals("d")) {
      return new RowEvent(record, reader, true, before, before, typeless);
    } else if (operation.equals("t")) {
      throw new BadRecordException(
          Reason.INVALID_CHANGE,
          "a TRUNCATE does not name its rows; send a tombstone for each key that the table had,"
              + " and empty the table with DELETE from now on");
    } else if (!after.isObject()) {
      throw new BadRecordException(
          Reason.MISSING_VALUE,
          "the event's 'after' is %s; have the connector send whole rows, as MongoDB's does with"
                  .formatted(Values.describe(after))
              + " capture.mode=change_streams_update_full");
    }
    return new RowEvent(record, reader, false, after, before, typeless);
  }

  /** Returns the delete of the row as it was before this event. */
  RowEvent deleteOfBefore() {
    return new RowEvent(record, reader, true, before, before, typeless);
  }

  /** As a name, a key of one field is that field's value, and one of several is compact JSON. */
  @Override
  public JsonNode key(boolean structured) {
    JsonNode key = ConnectJson.payload(JsonTree.embedded(reader.key(record, false)));
    if (structured || !key.isContainerNode()) {
      return key;
    }
    return key.isObject() && key.size() == 1 ? key.elements().next() : new TextNode(key.toString());
  }

  @Override
  public JsonNode integerKey() {
    return EventReader.integerKey(record);
  }
}
