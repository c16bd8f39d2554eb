package io.coverstream.stream.task;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The keys and values of one table, as JSON objects. Its first two columns are the key. */
final class JsonTable {
  static final List<String> MEMBERS =
      List.of(
          "hypergraph:string",
          "edge:string",
          "color:int64",
          "sequence:int64",
          "definitionOffset:int64");
  static final List<String> GROUPS =
      List.of(
          "hypergraph:string",
          "color:int64",
          "complete:boolean",
          "missingNodes:int32",
          "definitionOffset:int64");
  private static final int KEY_COLUMNS = 2;

  private final List<String> names;
  private final String keyStart;
  private final String valueStart;
  private final String end;

  /** Takes each column's name and its type in Connect, and whether to give Connect's schema. */
  JsonTable(List<String> columns, boolean withSchema) {
    names = columns.stream().map(column -> '"' + column.split(":", 2)[0] + "\":").toList();
    keyStart = withSchema ? envelope(columns.subList(0, KEY_COLUMNS)) : "{";
    valueStart = withSchema ? envelope(columns) : "{";
    end = withSchema ? "}}" : "}";
  }

  byte[] key(Object... cells) {
    return write(keyStart, cells, KEY_COLUMNS);
  }

  /** Returns null for a row that has only its key, which is a tombstone. */
  byte @Nullable [] value(Object... cells) {
    return cells.length == KEY_COLUMNS ? null : write(valueStart, cells, cells.length);
  }

  private byte[] write(String start, Object[] cells, int count) {
    StringBuilder json = new StringBuilder(start.length() + 160).append(start);
    for (int i = 0; i < count; i++) {
      json.append(i == 0 ? "" : ",").append(names.get(i));
      if (cells[i] instanceof String text) {
        JsonStringEncoder.getInstance().quoteAsString(text, json.append('"'));
        json.append('"');
      } else {
        json.append(cells[i]);
      }
    }
    return json.append(end).toString().getBytes(UTF_8);
  }

  private static String envelope(List<String> columns) {
    return columns.stream()
        .map(
            column ->
                column.replaceAll(
                    "(.*):(.*)", "{\"field\":\"$1\",\"type\":\"$2\",\"optional\":false}"))
        .collect(
            Collectors.joining(
                ",",
                "{\"schema\":{\"type\":\"struct\",\"optional\":false,\"fields\":[",
                "]},\"payload\":{"));
  }
}
