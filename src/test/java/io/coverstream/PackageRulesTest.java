package io.coverstream;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class PackageRulesTest {
  private static final String ROOT = "io.coverstream.";
  private static final JavaClasses PRODUCT =
      new ClassFileImporter().importPath(Path.of("target/classes"));

  /** Which of our packages each may use. The generated classes count as part of wire. */
  private static final Map<String, Set<String>> MAY_USE =
      Map.of(
          "core", Set.of(),
          "wire", Set.of("core"),
          "stream", Set.of("core", "wire"),
          "files", Set.of("core"),
          "compare", Set.of("core"),
          "audit", Set.of("core", "wire"),
          "http", Set.of("core", "wire", "stream"),
          "local", Set.of("core", "wire"),
          "cli", Set.of("core", "wire", "stream", "files", "compare", "audit", "http", "local"));

  @Test
  void eachPackageUsesOnlyThePackagesBelowIt() {
    Set<String> forbidden = new TreeSet<>();
    for (JavaClass user : PRODUCT) {
      String from = layerOf(user);
      assertThat(MAY_USE).containsKey(from);
      user.getDirectDependenciesFromSelf().stream()
          .map(dependency -> dependency.getTargetClass().getBaseComponentType())
          .filter(used -> used.getPackageName().startsWith(ROOT))
          .filter(used -> !layerOf(used).equals(from) && !MAY_USE.get(from).contains(layerOf(used)))
          .forEach(used -> forbidden.add(user.getName() + " uses " + used.getName()));
    }
    assertThat(forbidden).isEmpty();
  }

  @Test
  void theCoreHasNoKafkaAvroOrIo() {
    noClasses()
        .that()
        .resideInAPackage("io.coverstream.core..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache..", "org.slf4j..", "java.nio.file..", "java.nio.channels..", "java.net..")
        .check(PRODUCT);
  }

  @Test
  void whatLibraryUsersRunNeedsNoOptionalDependency() {
    classes()
        .that()
        .resideInAnyPackage(
            "io.coverstream.core..", "io.coverstream.wire..", "io.coverstream.stream..")
        .should()
        .onlyDependOnClassesThat()
        .resideOutsideOfPackages(
            "kafka..", "scala..", "picocli..", "io.micrometer..", "org.apache.commons.csv..")
        .check(PRODUCT);
  }

  @Test
  void everyPackageIsCheckedForNulls() {
    assertThat(PRODUCT)
        .filteredOn(type -> !type.getPackageName().equals(ROOT + "avro"))
        .allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
  }

  private static String layerOf(JavaClass type) {
    String layer = type.getPackageName().substring(ROOT.length()).replaceFirst("\\..*", "");
    return layer.equals("avro") ? "wire" : layer;
  }
}
