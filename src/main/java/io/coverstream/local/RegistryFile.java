package io.coverstream.local;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * All that the embedded registry holds. The names of these records' components are the stored
 * format.
 *
 * @param compatibility the level of every subject that has none in {@code subjectCompatibility}
 * @param schemas in order of id, from 1; never removed
 * @param versions in order of registration
 */
record RegistryFile(
    int format,
    Compatibility compatibility,
    Map<String, Compatibility> subjectCompatibility,
    List<Entry> schemas,
    List<Version> versions) {
  private static final int FORMAT = 1;
  private static final String NAME = "schemas.json";
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

  record Reference(String name, String subject, int version) {}

  record Entry(int id, String guid, String schema, List<Reference> references) {}

  record Version(String subject, int version, int id, boolean deleted) {}

  static RegistryFile read(DataDirectory directory) {
    Path file = directory.resolve(NAME);
    if (!Files.exists(file)) {
      return new RegistryFile(FORMAT, Compatibility.BACKWARD, Map.of(), List.of(), List.of());
    }
    try {
      JsonNode tree = JSON.readTree(file.toFile());
      if (tree.path("format").asInt() != FORMAT) {
        throw new StartupException(
            file + " is not in format " + FORMAT + "; a newer Coverstream may have written it.");
      }
      return JSON.treeToValue(tree, RegistryFile.class);
    } catch (IOException e) {
      throw new StartupException("Cannot read " + file, e);
    }
  }

  void write(DataDirectory directory) throws IOException {
    directory.write(NAME, JSON.writerWithDefaultPrettyPrinter().writeValueAsString(this) + "\n");
  }

  RegistryFile withSchemas(List<Entry> newSchemas, List<Version> newVersions) {
    return new RegistryFile(format, compatibility, subjectCompatibility, newSchemas, newVersions);
  }

  RegistryFile withLevels(Compatibility global, Map<String, Compatibility> bySubject) {
    return new RegistryFile(format, global, bySubject, schemas, versions);
  }
}
