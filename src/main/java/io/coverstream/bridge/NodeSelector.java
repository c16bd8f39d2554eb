package io.coverstream.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.Text;
import io.coverstream.files.text.ListCell;
import io.coverstream.json.Pointer;
import io.coverstream.settings.UsageException;
import io.coverstream.wire.Reason;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads an edge's nodes: the items of an array, or the parts of a delimited string. */
final class NodeSelector {
  private final Selector selector;
  private final @Nullable ListCell list;

  /** A null separator means a comma, unless the pointer has the step {@code *}. */
  NodeSelector(String pointer, @Nullable String separator) {
    selector = Selector.ofMany("--nodes", pointer);
    if (separator == null) {
      list = Pointer.hasEveryItem(pointer) ? null : new ListCell(',');
    } else {
      list = separator.equals("none") ? null : new ListCell(characterOf(separator));
    }
  }

  Selector selector() {
    return selector;
  }

  /** Returns the nodes of an event, which must have some, and no null among them. */
  List<String> of(Event event) {
    List<JsonNode> found = selector.require(event, false);
    List<String> nodes = names(found, false);
    if (nodes.isEmpty()) {
      String what = found.isEmpty() ? "an empty array" : Values.describe(found.get(0));
      throw selector.refusal(Reason.EMPTY_EDGE, what + ", so the edge has no nodes");
    }
    return nodes;
  }

  /** Returns the distinct nodes of a table's row, which may be none. A null is no node. */
  List<String> ofRow(Event row) {
    return List.copyOf(new LinkedHashSet<>(names(selector.require(row, true), true)));
  }

  private List<String> names(List<JsonNode> found, boolean skipNulls) {
    List<String> nodes = new ArrayList<>();
    for (JsonNode written : found) {
      JsonNode value = JsonTree.embedded(written);
      // The string "{}" is also how PostgreSQL writes an empty array.
      if (value.isArray() || (written.isTextual() && value.isObject() && value.isEmpty())) {
        for (JsonNode item : value) {
          if (!skipNulls || !item.isNull()) {
            add(item, nodes);
          }
        }
      } else if (value.isTextual() && list != null) {
        split(value, list).forEach(part -> add(new TextNode(part), nodes));
      } else if (!value.isNull() || found.size() > 1) {
        add(value, nodes);
      }
    }
    return nodes;
  }

  private List<String> split(JsonNode value, ListCell cell) {
    String text = value.asText().strip();
    List<String> parts = cell.split(text);
    boolean bracketed = ListCell.isBracketed(text);
    if (parts.stream().anyMatch(p -> p.startsWith("\"") || (bracketed && p.startsWith("'")))) {
      throw selector.refusal(
          Reason.MALFORMED, Values.describe(value) + ", whose quotes do not enclose whole names");
    }
    return parts;
  }

  private void add(JsonNode node, List<String> nodes) {
    if (nodes.size() == Limits.NODES_PER_EDGE) {
      throw selector.refusal(
          Reason.TOO_LARGE, "more than the limit of " + Limits.NODES_PER_EDGE + " nodes");
    }
    String where = " as node " + (nodes.size() + 1);
    if (node.isObject()) {
      throw selector.refusal(
          Reason.WRONG_TYPE,
          Values.describe(node)
              + where
              + "; point to a list of names, or to a field of each item as in /items/*/name");
    }
    nodes.add(selector.name(node, where));
  }

  private static char characterOf(String separator) {
    String text =
        switch (separator) {
          case "tab", "\\t" -> "\t";
          case "space" -> " ";
          default -> separator;
        };
    if (text.length() != 1) {
      throw new UsageException(
          "--separator takes one character, tab, space or none, not " + Text.quote(separator));
    }
    return text.charAt(0);
  }
}
