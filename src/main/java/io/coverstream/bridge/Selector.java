package io.coverstream.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.Text;
import io.coverstream.json.Pointer;
import io.coverstream.settings.UsageException;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The place in an event that a flag names: a JSON Pointer into the value, or {@code key} and a
 * pointer into the key. Its refusals name the flag, the pointer and what was there. A pointer goes
 * through a string that holds a JSON array or object.
 */
final class Selector {
  static final String KEY = "key";
  static final String INTEGER_KEY = "key:integer";

  private static final Pattern BAD_ESCAPE = Pattern.compile("~(?![01])");
  private static final int MAX_CHARS = 1_000;

  private final String flag;
  private final String text;
  private final Pointer pointer;

  private Selector(String flag, String text, Pointer pointer) {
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
    return new Selector(flag, text, new Pointer(path));
  }

  static Selector ofOne(String flag, String text) {
    if (Pointer.hasEveryItem(text)) {
      throw new UsageException(flag + " names one value, so it cannot have the step *");
    }
    return ofMany(flag, text);
  }

  String text() {
    return text;
  }

  boolean isInKey() {
    return text.startsWith(KEY);
  }

  /** Returns the one value here, which is Jackson's missing node if there is none. */
  JsonNode find(Event event) {
    return pointer.find(root(event), JsonTree::embedded);
  }

  /** Returns the field of the event's value that the pointer starts with, or the missing node. */
  JsonNode column(Event event) {
    return isInKey() || pointer.isRoot()
        ? MissingNode.getInstance()
        : pointer.firstStepIn(event.value());
  }

  /**
   * Returns every value here, and refuses an event in which the pointer leads nowhere.
   *
   * @param skipNulls whether a null on the way stands for no values
   */
  List<JsonNode> require(Event event, boolean skipNulls) {
    return pointer.select(
        root(event),
        new Pointer.Walk() {
          @Override
          public @Nullable JsonNode enter(JsonNode value, boolean isLast) {
            return skipNulls && value.isNull() ? null : isLast ? value : JsonTree.embedded(value);
          }

          @Override
          public RuntimeException nowhere(String path, JsonNode value) {
            String place = !path.isEmpty() ? Text.quote(path) : isInKey() ? "the key" : "the value";
            return refusal(absence(), "nothing: " + place + " is " + Values.describe(value));
          }
        });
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
    return isInKey() ? event.key(!pointer.isRoot()) : event.value();
  }

  private Reason absence() {
    return isInKey() ? Reason.MISSING_KEY : Reason.MISSING_VALUE;
  }
}
