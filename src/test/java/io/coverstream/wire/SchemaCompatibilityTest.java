package io.coverstream.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.Change;
import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each release's schemas are saved beside this test, in a folder of their own. Never edit one. */
class SchemaCompatibilityTest {
  private static final Path SAVED = Path.of("src/test/resources/io/coverstream/wire");

  static List<Path> released() throws IOException {
    try (Stream<Path> files = Files.walk(SAVED)) {
      return files.filter(file -> file.toString().endsWith(".avsc")).sorted().toList();
    }
  }

  private static Schema parse(Path file) throws IOException {
    return new Schema.Parser().parse(file.toFile());
  }

  private static Schema current(Path released) throws IOException {
    return parse(Path.of("schemas").resolve(released.getFileName()));
  }

  private static List<?> objections(Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities();
  }

  @ParameterizedTest
  @MethodSource("released")
  void todaysSchemaAndAReleasedOneReadEachOther(Path file) throws IOException {
    assertThat(objections(current(file), parse(file))).isEmpty();
    assertThat(objections(parse(file), current(file))).isEmpty();
  }

  /** Avro would let a field with a default be renamed or dropped, and its values be lost. */
  @ParameterizedTest
  @MethodSource("released")
  void releasedFieldsKeepTheirNamesAndDefaults(Path file) throws IOException {
    Schema current = current(file);
    assertThat(current.getFullName()).isEqualTo(parse(file).getFullName());
    for (Schema.Field old : parse(file).getFields()) {
      assertThat(current.getField(old.name()))
          .as(old.name())
          .isNotNull()
          .extracting(Schema.Field::defaultVal)
          .isEqualTo(old.defaultVal());
    }
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        Change.class,
        Hyperedge.class,
        Hypergraph.class,
        ColorAssignment.class,
        CoverCompleted.class
      })
  void theGeneratedSchemaIsTheDocumentedFileAndIsSaved(Class<? extends SpecificRecord> type)
      throws IOException {
    Schema generated = RecordType.of(type).schema();
    Path name = Path.of(generated.getName() + ".avsc");
    assertThat(generated).hasToString(current(name).toString());
    assertThat(generated.getFields())
        .allMatch(field -> field.hasDefaultValue() && field.doc() != null);
    List<Schema> saved = new ArrayList<>();
    for (Path file : released()) {
      saved.add(parse(file));
    }
    assertThat(saved).as("copy schemas/ to a new folder in %s", SAVED).contains(generated);
  }
}
