package io.coverstream.json;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A JSON Pointer in which the step {@code *} stands for every item of an array. */
public final class Pointer {
  private static final String EVERY_ITEM = "*";

  /** How a reader treats what it meets on the way. */
  public interface Walk {
    /** Returns the value to go on from, or null for one that stands for no values. */
    default @Nullable JsonNode enter(JsonNode value, boolean isLast) {
      return value.isNull() ? null : value;
    }

    /** Returns the error for a step that leads nowhere from the value at {@code path}. */
    RuntimeException nowhere(String path, JsonNode value);
  }

  private final JsonPointer steps;

  /** Takes text that is empty or starts with a slash. */
  public Pointer(String text) {
    steps = JsonPointer.compile(text);
  }

  public static boolean hasEveryItem(String text) {
    return (text + "/").contains("/" + EVERY_ITEM + "/");
  }

  /** Returns the step that leads to a field. */
  public static String stepTo(String field) {
    return "/" + field.replace("~", "~0").replace("/", "~1");
  }

  public boolean isRoot() {
    return steps.matches();
  }

  /** Returns what the first step leads to, or Jackson's missing node. */
  public JsonNode firstStepIn(JsonNode value) {
    return child(value, steps);
  }

  /** Returns the one value here, or the missing node. Each value on the way is opened first. */
  public JsonNode find(JsonNode root, UnaryOperator<JsonNode> open) {
    JsonNode value = root;
    for (JsonPointer rest = steps; !rest.matches(); rest = rest.tail()) {
      value = child(open.apply(value), rest);
    }
    return value;
  }

  /** Returns every value here. */
  public List<JsonNode> select(JsonNode root, Walk walk) {
    List<JsonNode> found = new ArrayList<>();
    collect(root, steps, "", walk, found);
    return found;
  }

  private static void collect(
      JsonNode here, JsonPointer rest, String path, Walk walk, List<JsonNode> found) {
    JsonNode value = walk.enter(here, rest.matches());
    if (value == null) {
      return;
    } else if (rest.matches()) {
      found.add(value);
    } else if (value.isArray() && rest.getMatchingProperty().equals(EVERY_ITEM)) {
      for (int i = 0; i < value.size(); i++) {
        collect(value.get(i), rest.tail(), path + "/" + i, walk, found);
      }
    } else if (child(value, rest).isMissingNode()) {
      throw walk.nowhere(path, value);
    } else {
      collect(
          child(value, rest), rest.tail(), path + stepTo(rest.getMatchingProperty()), walk, found);
    }
  }

  private static JsonNode child(JsonNode value, JsonPointer step) {
    return value.isArray()
        ? value.path(step.getMatchingIndex())
        : value.path(step.getMatchingProperty());
  }
}
