package io.coverstream.files.formats;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ContainerNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coverstream.core.names.Text;
import io.coverstream.files.text.InputException;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.Messages;
import io.coverstream.json.Pointer;
import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;

/** A stream of JSON tokens with bounded nesting and strings, whose faults name their line. */
final class JsonInput {
  private static final int MAX_DEPTH = 200;
  private static final int MAX_STRING = 100_000;
  private static final int MAX_WHOLE_DIGITS = 40;

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_DEPTH)
                  .maxStringLength(MAX_STRING)
                  .build())
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_YAML_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          // Python writes NaN for a missing attribute.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();

  private static final ObjectMapper TREES = new ObjectMapper();

  private final InputFile input;
  private final JsonParser parser;
  private final long skipped;

  JsonInput(InputFile input, Reader in, long firstLine) {
    this.input = input;
    this.skipped = firstLine - 1;
    try {
      for (long line = 0; line < skipped; ) {
        int c = in.read();
        line += c == '\n' || c < 0 ? 1 : 0;
      }
      this.parser = FACTORY.createParser(in);
    } catch (IOException e) {
      throw input.fault("cannot be read: {}", Messages.cause(e));
    }
  }

  /** Moves to the next token; null at the end of the text. */
  @Nullable JsonToken next() {
    return checked(parser::nextToken);
  }

  boolean at(JsonToken token) {
    return parser.hasToken(token);
  }

  boolean atContainer() {
    return at(JsonToken.START_ARRAY) || at(JsonToken.START_OBJECT);
  }

  boolean atNumber() {
    return at(JsonToken.VALUE_NUMBER_INT) || at(JsonToken.VALUE_NUMBER_FLOAT);
  }

  /** Moves to the value of an object's next field, and returns its name; null after the last. */
  @Nullable String nextField() {
    if (next() != JsonToken.FIELD_NAME) {
      return null;
    }
    String name = text();
    next();
    return name;
  }

  /** Moves to an array's next element; false after the last. */
  boolean nextElement() {
    return next() != JsonToken.END_ARRAY;
  }

  String text() {
    return checked(parser::getText);
  }

  /** Passes over the present value. */
  void skip() {
    checked(parser::skipChildren);
  }

  /** Returns the present value, a string or a whole number, as it is. 7.0 is the number 7. */
  String scalar(String what) {
    if (at(JsonToken.VALUE_STRING) || at(JsonToken.VALUE_NUMBER_INT)) {
      return text();
    }
    if (at(JsonToken.VALUE_NUMBER_FLOAT)) {
      try {
        BigDecimal number = new BigDecimal(text()).stripTrailingZeros();
        if (number.scale() <= 0 && number.scale() > -MAX_WHOLE_DIGITS) {
          return number.toBigInteger().toString();
        }
      } catch (NumberFormatException | ArithmeticException e) {
        throw mustBe(what, "a string or a whole number");
      }
    }
    throw mustBe(what, "a string or a whole number");
  }

  /** Returns the present value as a name, trimmed and with its accents composed. */
  String name(String what) {
    return input.id(scalar(what), line());
  }

  /** Reads the present value whole. */
  JsonNode tree() {
    return checked(() -> TREES.readTree(parser));
  }

  /**
   * Reads the present object or array into an empty one, which keeps what came before any fault.
   */
  void fill(ContainerNode<?> into) {
    for (String field = ""; into.isArray() ? nextElement() : (field = nextField()) != null; ) {
      JsonNode value =
          at(JsonToken.START_OBJECT)
              ? into.objectNode()
              : at(JsonToken.START_ARRAY) ? into.arrayNode() : into.nullNode();
      if (into instanceof ObjectNode object) {
        object.set(field, value);
      } else {
        ((ArrayNode) into).add(value);
      }
      if (value instanceof ContainerNode<?> inner) {
        fill(inner);
      }
    }
  }

  /** Reads the present value, and returns the names that a pointer into it leads to. */
  List<String> nodesAt(String pointer) {
    long line = line();
    Pointer.Walk walk =
        (path, value) -> input.fault(line, "--node-column leads nowhere in '{}'", value);
    List<String> nodes = new ArrayList<>();
    for (JsonNode found : new Pointer(pointer).select(tree(), walk)) {
      for (JsonNode node : found.isArray() ? found : List.of(found)) {
        if (!node.isTextual() && !node.canConvertToExactIntegral()) {
          throw input.fault(
              line, "a node must be a string or a whole number, but here is '{}'", node);
        }
        nodes.add(
            input.id(node.isTextual() ? node.asText() : node.bigIntegerValue().toString(), line));
      }
    }
    input.checkEdgeSize(nodes.size(), line);
    return nodes;
  }

  /** Reads the present value, an array of nodes. */
  List<String> nodes(String what) {
    require(JsonToken.START_ARRAY, what);
    next();
    return restOfNodes();
  }

  /** Reads an array of nodes from its first element, or its end, on. */
  List<String> restOfNodes() {
    List<String> nodes = new ArrayList<>();
    for (; !at(JsonToken.END_ARRAY); next()) {
      input.checkEdgeSize(nodes.size() + 1, line());
      nodes.add(name("a node"));
    }
    return nodes;
  }

  void require(JsonToken token, String what) {
    if (!at(token)) {
      throw mustBe(what, token == JsonToken.START_ARRAY ? "an array" : "an object");
    }
  }

  void requireEndAfter(String what) {
    if (next() != null) {
      throw fault("more follows {}", what);
    }
  }

  InputException mustBe(String what, String kind) {
    String found = parser.hasCurrentToken() ? Text.quote(text()) : "nothing";
    return fault("{} must be {}, but here is {}", what, kind, found);
  }

  long line() {
    return skipped + Math.max(1, parser.currentTokenLocation().getLineNr());
  }

  InputException fault(String template, Object... values) {
    return input.fault(line(), template, values);
  }

  private <T extends @Nullable Object> T checked(IOSupplier<T> step) {
    try {
      return step.get();
    } catch (IOException e) {
      throw invalid(e);
    }
  }

  private InputException invalid(IOException e) {
    long line = skipped + Math.max(1, parser.currentLocation().getLineNr());
    if (e instanceof StreamConstraintsException) {
      boolean deep = parser.getParsingContext().getNestingDepth() >= MAX_DEPTH;
      String problem =
          deep ? "JSON is nested more than {} deep" : "a JSON value or name is too long";
      return input.fault(line, problem, MAX_DEPTH);
    } else if (e instanceof JsonEOFException) {
      return fault("the JSON is cut short");
    }
    String message =
        e instanceof JsonProcessingException json ? json.getOriginalMessage() : Messages.cause(e);
    // What follows these is advice for programmers.
    String cause =
        message.replaceFirst("(?s)( \\(for \\w+ starting at| \\(start marker at|: enable `).*", "");
    return input.fault(line, "not valid JSON: {}", Text.printable(cause));
  }
}
