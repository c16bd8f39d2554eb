package io.coverstream.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.Text;
import io.coverstream.settings.UsageException;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The place in an event that a flag names: a JSON Pointer into the value, or {@code key} and a
 * pointer into the key. Its refusals name the flag, the pointer and what was there. A pointer goes
 * through a string that holds a JSON array or object.
 */
final class Selector {
  static final String KEY = "key";
  static final String INTEGER_KEY = "key:integer";

  private static final String EVERY_ITEM = "*";
  private static final Pattern BAD_ESCAPE = Pattern.compile("~(?![01])");
  private static final int MAX_CHARS = 1_000;

  private final String flag;
  private final String text;
  private final JsonPointer pointer;

  private Selector(String flag, String text, JsonPointer pointer) {
    this.flag = flag;
    this.text = text;
    this.pointer = pointer;
  }

  /** Returns a selector that may stand for every item of an array, with the step {@code *}. */
  static Selector ofMany(String flag, String text) {
    String path =
        text.equals(KEY) || text.equals(INTEGER_KEY)
            ? ""
            : text.startsWith(KEY + "/") ? text.substring(KEY.length()) : text;
    if (!path.isEmpty() && !path.startsWith("/")) {
      throw new UsageException(
          "%s takes a JSON Pointer, which starts with a slash, or key; for %s, try %s"
              .formatted(
                  flag,
                  Text.quote(text),
                  Text.quote("/" + text.replaceFirst("^\\$?\\.", "").replace('.', '/'))));
    } else if (BAD_ESCAPE.matcher(path).find()) {
      throw new UsageException(
          flag + " " + Text.quote(text) + ": in a name, write ~ as ~0 and / as ~1");
    } else if (path.length() > MAX_CHARS) {
      throw new UsageException(flag + " takes " + MAX_CHARS + " characters at most");
    }
    return new Selector(flag, text, JsonPointer.compile(path));
  }

  static Selector ofOne(String flag, String text) {
    if (hasEveryItem(text)) {
      throw new UsageException(flag + " names one value, so it cannot have the step *");
    }
    return ofMany(flag, text);
  }

  static boolean hasEveryItem(String text) {
    return (text + "/").contains("/" + EVERY_ITEM + "/");
  }

  String text() {
    return text;
  }

  boolean isInKey() {
    return text.startsWith(KEY);
  }

  /** Returns the one value here, which is Jackson's missing node if there is none. */
  JsonNode find(Event event) {
    JsonNode value = root(event);
    for (JsonPointer rest = pointer; !rest.matches(); rest = rest.tail()) {
      value = child(JsonTree.embedded(value), rest);
    }
    return value;
  }

  /** Returns the field of the event's value that the pointer starts with, or the missing node. */
  JsonNode column(Event event) {
    return isInKey() || pointer.matches()
        ? MissingNode.getInstance()
        : child(event.value(), pointer);
  }

  /**
   * Returns every value here, and refuses an event in which the pointer leads nowhere.
   *
   * @param skipNulls whether a null on the way stands for no values
   */
  List<JsonNode> require(Event event, boolean skipNulls) {
    List<JsonNode> found = new ArrayList<>();
    collect(root(event), pointer, "", skipNulls, found);
    return found;
  }

  /** Returns the one value here, as a name. */
  String requireName(Event event) {
    return name(require(event, false).get(0), "");
  }

  /**
   * Returns a value as a name that the job would take.
   *
   * @param where says which part of the selection it is, such as " as item 2"; or is empty
   */
  String name(JsonNode value, String where) {
    String name = Values.asName(value).orElse("");
    if (name.isEmpty()) {
      Reason reason =
          value.isNull() || value.isTextual()
              ? absence()
              : value.isBinary() ? Reason.INVALID_UTF8 : Reason.WRONG_TYPE;
      throw refusal(
          reason,
          Values.describe(value)
              + where
              + "; a name is a whole number, or a string that is not empty");
    }
    byte[] bytes = name.getBytes(UTF_8);
    if (bytes.length > Limits.NAME_BYTES) {
      throw refusal(
          Reason.TOO_LARGE,
          "%s%s, which has %d bytes; the limit is %d"
              .formatted(Values.describe(value), where, bytes.length, Limits.NAME_BYTES));
    } else if (name.codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE)) {
      throw refusal(Reason.INVALID_UTF8, "a string with half of a surrogate pair" + where);
    }
    return name;
  }

  BadRecordException refusal(Reason reason, String found) {
    return new BadRecordException(reason, this + " found " + found);
  }

  @Override
  public String toString() {
    return "the pointer " + Text.quote(text) + " of " + flag;
  }

  private JsonNode root(Event event) {
    if (text.equals(INTEGER_KEY)) {
      return event.integerKey();
    }
    return isInKey() ? event.key(!pointer.matches()) : event.value();
  }

  private void collect(
      JsonNode here, JsonPointer rest, String path, boolean skipNulls, List<JsonNode> found) {
    if (skipNulls && here.isNull()) {
      return;
    } else if (rest.matches()) {
      found.add(here);
      return;
    }
    JsonNode value = JsonTree.embedded(here);
    String step = rest.getMatchingProperty();
    if (value.isArray() && step.equals(EVERY_ITEM)) {
      for (int i = 0; i < value.size(); i++) {
        collect(value.get(i), rest.tail(), path + "/" + i, skipNulls, found);
      }
      return;
    }
    JsonNode next = child(value, rest);
    if (next.isMissingNode()) {
      String place = !path.isEmpty() ? Text.quote(path) : isInKey() ? "the key" : "the value";
      throw refusal(absence(), "nothing: " + place + " is " + Values.describe(value));
    }
    String escaped = step.replace("~", "~0").replace("/", "~1");
    collect(next, rest.tail(), path + "/" + escaped, skipNulls, found);
  }

  private static JsonNode child(JsonNode value, JsonPointer step) {
    return value.isArray()
        ? value.path(step.getMatchingIndex())
        : value.path(step.getMatchingProperty());
  }

  private Reason absence() {
    return isInKey() ? Reason.MISSING_KEY : Reason.MISSING_VALUE;
  }
}
