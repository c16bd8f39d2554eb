package io.coverstream;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.Hypergraph;
import io.coverstream.core.Assignment;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds the rules by which the public records grow. See "Compatibility" in docs/architecture.md.
 */
class ReleasedConstructorsTest {
  static List<Path> savedSchemas() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src/test/resources/io/coverstream/wire"))) {
      return files.filter(file -> file.toString().endsWith(".avsc")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("savedSchemas")
  void aReleasedConstructorSetsItsFieldsAndGivesLaterOnesTheirDefaults(Path saved)
      throws Exception {
    Schema released = new Schema.Parser().parse(saved.toFile());
    Class<?> type = Class.forName(released.getFullName());
    Object[] arguments =
        released.getFields().stream().map(field -> sample(field.schema(), field.pos())).toArray();
    Constructor<?> constructor =
        Arrays.stream(type.getConstructors())
            .filter(candidate -> candidate.getParameterCount() == arguments.length)
            .findAny()
            .orElseThrow(
                () ->
                    new AssertionError(
                        "add %d to the counts of %s in src/main/velocity/record.vm, and run mvn clean"
                            .formatted(arguments.length, released.getName())));

    SpecificRecord record = (SpecificRecord) constructor.newInstance(arguments);
    SpecificRecord another = (SpecificRecord) constructor.newInstance(arguments);

    List<Schema.Field> fields = record.getSchema().getFields();
    assertThat(fields)
        .as("new fields go at the end")
        .map(Schema.Field::name)
        .startsWith(released.getFields().stream().map(Schema.Field::name).toArray(String[]::new));
    for (Schema.Field field : fields) {
      boolean given = field.pos() < arguments.length;
      Object value = record.get(field.pos());
      assertThat(value)
          .as(field.name())
          .isEqualTo(given ? arguments[field.pos()] : SpecificData.get().getDefaultValue(field));
      if (!given && (value instanceof List || value instanceof Map)) {
        assertThat(value)
            .as("%s is not shared", field.name())
            .isNotSameAs(another.get(field.pos()));
      }
    }
  }

  @Test
  void aRecordThatIsFilledWithTheFirstReleasesSettersIsWhole() {
    Hypergraph definition = new Hypergraph();
    definition.setNodes(List.of("a"));
    definition.setPolicy("guarded");

    assertThat(definition).isEqualTo(Hypergraph.newBuilder().setNodes(List.of("a")).build());
  }

  /** A comparison of class files accepts a new component, as long as the old constructor stays. */
  @Test
  void assignmentKeepsItsComponentsSoThatRecordPatternsAndEqualsKeepWorking() {
    assertThat(Assignment.class.getRecordComponents())
        .extracting(RecordComponent::getName)
        .containsExactly("sequence", "color", "newNodes", "missingNodes", "vetoed");
  }

  /** Returns a value of this type that tells the field at {@code position} from its neighbors. */
  private static Object sample(Schema type, int position) {
    return switch (type.getType()) {
      case BOOLEAN -> true;
      case INT -> Integer.valueOf(100 + position);
      case LONG -> Long.valueOf(100L + position);
      case STRING -> "field " + position;
      case ENUM -> SpecificData.get().createEnum(type.getEnumSymbols().get(0), type);
      case ARRAY -> List.of(sample(type.getElementType(), position));
      case MAP -> Map.of("key", sample(type.getValueType(), position));
      case UNION -> sample(type.getTypes().get(type.getTypes().size() - 1), position);
      default -> throw new AssertionError("add a sample of the type " + type);
    };
  }
}
