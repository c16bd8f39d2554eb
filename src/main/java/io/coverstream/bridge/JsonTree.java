package io.coverstream.bridge;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import io.coverstream.core.names.Text;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import java.io.IOException;
import java.util.regex.Pattern;

/** Parses one JSON value, within the bounds that keep any event from exhausting heap or stack. */
final class JsonTree {
  static final int MAX_DEPTH = 200;

  /** Room for the largest edge, with a few fields around each node. */
  static final int MAX_VALUES = 1_000_000;

  private static final ObjectMapper JSON =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxNestingDepth(MAX_DEPTH)
                          .maxTokenCount(MAX_VALUES)
                          .build())
                  .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
                  // Parsers disagree on which of two such fields counts.
                  .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                  // Python writes NaN for a missing number.
                  .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                  .build())
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

  private static final ObjectReader WHOLE_TEXT =
      JSON.reader(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  /** Python's lists, with their single quotes, are common and not worth an exception each. */
  private static final Pattern CONTAINER_START = Pattern.compile("\\s*[\\[{](?!')");

  private JsonTree() {}

  /** Returns the JSON array or object that a string holds, and any other value as it is. */
  static JsonNode embedded(JsonNode value) {
    if (!value.isTextual() || !CONTAINER_START.matcher(value.asText()).lookingAt()) {
      return value;
    }
    try {
      return WHOLE_TEXT.readTree(value.asText());
    } catch (JsonProcessingException | NumberFormatException notJson) {
      return value;
    }
  }

  /** Reads from {@code start} to the end. {@code place} names the bytes in a message. */
  static JsonNode read(byte[] bytes, int start, String place) {
    try (JsonParser parser = JSON.createParser(bytes, start, bytes.length - start)) {
      JsonNode tree = JSON.readTree(parser);
      if (tree == null) {
        throw new BadRecordException(Reason.MISSING_VALUE, place + " is empty");
      } else if (parser.nextToken() != null) {
        throw malformed(place, "more follows its first JSON value");
      }
      return tree;
    } catch (StreamConstraintsException e) {
      throw new BadRecordException(Reason.TOO_LARGE, place + " is too large: " + cause(e));
    } catch (JsonProcessingException e) {
      throw malformed(place, cause(e));
    } catch (IOException | NumberFormatException e) {
      throw malformed(place, Text.quote(String.valueOf(e.getMessage())));
    }
  }

  /** Returns Jackson's message without its advice for programmers. */
  private static String cause(JsonProcessingException e) {
    return Text.printable(
        e.getOriginalMessage()
            .replaceFirst("(?s)( \\(for \\w+ starting at| \\(start marker at|: enable `).*", "")
            .replaceFirst(", from `[^`]*`", ""));
  }

  private static BadRecordException malformed(String place, String cause) {
    return new BadRecordException(Reason.MALFORMED, place + " is not valid JSON: " + cause);
  }
}
