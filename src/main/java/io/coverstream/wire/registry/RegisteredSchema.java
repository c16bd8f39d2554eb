package io.coverstream.wire.registry;

import java.util.List;
import java.util.Optional;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;

/**
 * A schema as the registry holds it.
 *
 * @param type AVRO, PROTOBUF or JSON
 * @param references the schemas that it refers to, each after those that it needs itself
 */
public record RegisteredSchema(String type, String text, List<String> references) {
  static final String AVRO = "AVRO";

  public boolean isAvro() {
    return type.equals(AVRO);
  }

  /** Parses it leniently, since other languages' libraries allow names that Java's does not. */
  public Optional<Schema> parse() {
    if (!isAvro()) {
      return Optional.empty();
    }
    try {
      Schema.Parser parser =
          new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
      references.forEach(parser::parse);
      return Optional.of(parser.parse(text));
    } catch (RuntimeException | StackOverflowError e) {
      // Avro's parser fails in many ways, and recurses as deep as the schema goes.
      return Optional.empty();
    }
  }
}
