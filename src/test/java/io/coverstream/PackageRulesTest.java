package io.coverstream;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PackageRulesTest {
  private static final String ROOT = "io.coverstream.";
  private static final JavaClasses PRODUCT =
      new ClassFileImporter().importPath(Path.of("target/classes"));

  /** What each package below cli may use. The generated classes count as part of wire. */
  private static final Map<String, Set<String>> MAY_USE =
      Map.ofEntries(
          mayUse("core"),
          mayUse("settings", "core"),
          mayUse("clients", "core", "settings"),
          mayUse("wire", "core", "settings", "clients"),
          mayUse("stream", "core", "settings", "clients", "wire"),
          mayUse("json"),
          mayUse("files", "core", "json"),
          mayUse("offline", "core"),
          mayUse("advice", "core"),
          mayUse("compare", "core", "offline"),
          mayUse("audit", "core", "settings", "clients", "wire", "stream"),
          mayUse("http", "core", "advice", "settings", "wire", "stream"),
          mayUse("admin", "core", "settings", "clients", "wire", "stream"),
          mayUse("bridge", "core", "settings", "clients", "wire", "stream", "files", "json"),
          mayUse("local", "core", "settings"));

  @Test
  void eachPackageUsesOnlyThePackagesBelowIt() {
    Set<String> forbidden = new TreeSet<>();
    for (JavaClass user : PRODUCT) {
      String from = layerOf(user);
      if (from.equals("cli")) {
        continue;
      }
      assertThat(MAY_USE).containsKey(from);
      user.getDirectDependenciesFromSelf().stream()
          .map(dependency -> dependency.getTargetClass().getBaseComponentType())
          .filter(used -> used.getPackageName().startsWith(ROOT))
          .filter(used -> !layerOf(used).equals(from) && !MAY_USE.get(from).contains(layerOf(used)))
          .forEach(used -> forbidden.add(user.getName() + " uses " + used.getName()));
    }
    assertThat(forbidden).isEmpty();
  }

  /** The public classes of core and wire both use the packages below them and are used there. */
  @Test
  void noPackagesFormACycle() {
    slices()
        .matching(ROOT + "(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(resideInAPackage(ROOT + "wire.*"), resideInAPackage(ROOT + "wire"))
        .ignoreDependency(resideInAPackage(ROOT + "core"), resideInAPackage(ROOT + "core.engine"))
        .check(PRODUCT);
  }

  @ParameterizedTest
  @CsvSource({
    "core.names, core.engine",
    "stream.store, stream.state",
    "files.text, files.sink",
    "files.sink, files.formats",
    "files.formats, files.table"
  })
  void aSubpackageDoesNotUseTheOneAboveIt(String lower, String upper) {
    noClasses()
        .that()
        .resideInAPackage(ROOT + lower)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(ROOT + upper)
        .check(PRODUCT);
  }

  @Test
  void onlyTheCommandsUsePicocli() {
    noClasses()
        .that()
        .resideOutsideOfPackages(ROOT + "cli", ROOT + "cli.options")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(PRODUCT);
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
            "io.coverstream.core..",
            "io.coverstream.settings..",
            "io.coverstream.clients..",
            "io.coverstream.wire..",
            "io.coverstream.stream..")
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

  private static Map.Entry<String, Set<String>> mayUse(String layer, String... below) {
    return Map.entry(layer, Set.of(below));
  }

  private static String layerOf(JavaClass type) {
    String layer = type.getPackageName().substring(ROOT.length()).replaceFirst("\\..*", "");
    return layer.equals("avro") ? "wire" : layer;
  }
}
