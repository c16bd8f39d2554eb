package io.coverstream.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.Text;
import io.coverstream.files.text.ListCell;
import io.coverstream.settings.UsageException;
import io.coverstream.wire.Reason;
import java.util.ArrayList;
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
      list = Selector.hasEveryItem(pointer) ? null : new ListCell(',');
    } else {
      list = separator.equals("none") ? null : new ListCell(characterOf(separator));
    }
  }

  List<String> of(Event event) {
    List<JsonNode> found = selector.require(event);
    List<String> nodes = new ArrayList<>();
    for (JsonNode value : found) {
      if (value.isArray()) {
        value.forEach(item -> add(item, nodes));
      } else if (value.isTextual() && list != null) {
        split(value, list).forEach(part -> add(new TextNode(part), nodes));
      } else if (!value.isNull() || found.size() > 1) {
        add(value, nodes);
      }
    }
    if (nodes.isEmpty()) {
      String what = found.isEmpty() ? "an empty array" : Values.describe(found.get(0));
      throw selector.refusal(Reason.EMPTY_EDGE, what + ", so the edge has no nodes");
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
    nodes.add(selector.name(node, " as node " + (nodes.size() + 1)));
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
