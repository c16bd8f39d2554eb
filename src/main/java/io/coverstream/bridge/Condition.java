package io.coverstream.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.core.names.Text;
import io.coverstream.settings.UsageException;

/** A test of one field, as {@code POINTER=VALUE} or {@code POINTER!=VALUE}. */
record Condition(Selector field, boolean equal, String wanted) {
  static final String FLAG = "--withdraw-if";

  /** What the flag takes in place of a condition, for records with a null value. */
  static final String TOMBSTONE = "tombstone";

  static Condition parse(String text) {
    int sign = text.indexOf('=');
    if (sign < 0 || text.startsWith("==", sign)) {
      throw new UsageException(
          "%s takes POINTER=VALUE, POINTER!=VALUE or %s, not %s"
              .formatted(FLAG, TOMBSTONE, Text.quote(text)));
    }
    boolean equal = !text.startsWith("!", sign - 1);
    String pointer = text.substring(0, equal ? sign : sign - 1);
    String wanted = text.substring(sign + 1);
    if (pointer.endsWith(" ") && wanted.startsWith(" ")) {
      throw new UsageException(FLAG + " takes no spaces around its sign: " + Text.quote(text));
    }
    return new Condition(Selector.ofOne(FLAG, pointer), equal, wanted);
  }

  /** A field that is not there counts as null, since many JSON writers leave nulls out. */
  boolean holdsFor(Event event) {
    JsonNode found = field.find(event);
    boolean same =
        found.isMissingNode()
            ? wanted.equals("null")
            : found.isValueNode()
                && !found.isBinary()
                && wanted.equals(Values.asName(found).orElseGet(found::asText));
    return same == equal;
  }
}
