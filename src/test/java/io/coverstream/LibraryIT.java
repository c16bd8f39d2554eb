package io.coverstream;

import static com.fasterxml.jackson.databind.cfg.PackageVersion.VERSION;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.coverstream.stream.CoverstreamTopology;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.JobProcess;
import io.coverstream.testing.Releases;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Installs the library in a Maven repository of its own, and builds and runs projects with it. */
@Tag("interop")
@Timeout(600)
class LibraryIT {
  private static final String LIBRARY = "coverstream-" + Releases.CURRENT + ".jar";

  @TempDir static Path dir;

  private static final List<Path> links = new ArrayList<>();

  /**
   * The repository links to every group in the user's own but io.coverstream, so that nothing is
   * downloaded twice and the user's copy of the library is neither read nor replaced.
   */
  @BeforeAll
  static void install() throws Exception {
    Path users = Path.of(System.getProperty("test.maven.repository")).toAbsolutePath();
    linkAllBut("io", users, repository());
    linkAllBut("coverstream", users.resolve("io"), repository().resolve("io"));
    maven("-Dquick", "jar:jar", "install:install");
  }

  /** JUnit would warn about each link that leads out of its directory. */
  @AfterAll
  static void unlink() throws IOException {
    for (Path link : links) {
      Files.delete(link);
    }
  }

  @Test
  void theDocumentedCommandDeploysTheLibrary() throws Exception {
    Path team = dir.resolve("team");

    maven("-Dquick", "jar:jar", "deploy:deploy", "-DaltDeploymentRepository=id::" + team.toUri());

    assertThat(team.resolve("io/coverstream/coverstream/" + Releases.CURRENT + "/" + LIBRARY))
        .isNotEmptyFile();
  }

  /** If Failsafe ran, it would fail for want of a test of that name. */
  @Test
  void skipTestsSkipsTheIntegrationTestsToo() throws Exception {
    maven("-Dquick", "-DskipTests", "-Dit.test=NoSuchIT", "failsafe:integration-test");
  }

  @Test
  void aProjectThatUsesOnlyTheCoreResolvesOneJarAndRuns() throws Exception {
    String classpath = build("examples/core");
    assertThat(jarsIn(classpath)).containsExactly(LIBRARY);
    assertThat(Path.of(classpath).toRealPath()).startsWith(repository());

    assertSucceeds(start(java("examples/core", classpath, "example.Shifts")));
    assertThat(log()).content().contains("Cy completes shift", "Shifts: 2, of at most 2");
  }

  /**
   * The example runs only part of the core. JSpecify's annotations need not be there at run time.
   */
  @Test
  void noPartOfTheCoreNeedsMoreThanTheJdk() {
    classes()
        .that()
        .resideInAPackage("io.coverstream.core..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("io.coverstream.core..", "java..", "org.jspecify.annotations")
        .check(new ClassFileImporter().importPath("target/classes"));
  }

  @Test
  void aSeparateProjectRunsTheCoreTheAvroClassesAndTheTopologyWithoutTheBroker() throws Exception {
    String classpath = build("examples/embedded");
    assertThat(classpath)
        .contains(LIBRARY, "kafka-streams", "avro")
        .doesNotContain("kafka_2.13", "kafka-server", "scala", "picocli", "slf4j-simple");
    assertThat(jarsIn(classpath))
        .as("every part of Jackson is of the series that these tests run with")
        .filteredOn(jar -> jar.startsWith("jackson-"))
        .isNotEmpty()
        .allMatch(
            jar ->
                jar.contains(
                    "-" + VERSION.getMajorVersion() + "." + VERSION.getMinorVersion() + "."));

    Deployment cluster = new Deployment(2);
    CoverstreamTopology.prepareTopics(cluster.settings());
    Path file = Files.writeString(dir.resolve("edges.txt"), "a b\nb\n");
    cluster.cli("send", file.toString(), "--hypergraph", "h", "--define").succeeded();
    List<String> command = java("examples/embedded", classpath, "example.Embedded");
    command.add("state.dir=" + dir.resolve("state"));
    cluster.settings().forEach((key, value) -> command.add(key + "=" + value));
    Process example = start(command);
    try {
      assertThat(cluster.awaitAssignments(2)).hasSize(2);
      example.getOutputStream().close();
      assertSucceeds(example);
      assertThat(log()).content().contains("Covers: 1", "\"id\": \"ann\"");
    } finally {
      example.destroyForcibly();
    }
  }

  @Test
  void theProtobufExampleCompilesAgainstTheLibrary() throws Exception {
    assertThat(build("examples/protobuf")).contains(LIBRARY, "kafka-streams", "protobuf-java");
    assertThat(Path.of("examples/protobuf/target/classes/example/ProtobufBridge.class")).exists();
  }

  /** Compiles a project, and returns the class path of its dependencies. */
  private static String build(String project) throws Exception {
    Path file = dir.resolve("classpath");
    maven(
        "-f",
        project,
        "compile",
        "dependency:build-classpath",
        "-Dmdep.outputFile=" + file,
        "-Dmdep.regenerateFile");
    return Files.readString(file);
  }

  private static List<String> jarsIn(String classpath) {
    return Arrays.stream(classpath.split(File.pathSeparator))
        .map(jar -> new File(jar).getName())
        .toList();
  }

  private static List<String> java(String project, String classpath, String mainClass) {
    String classes = project + "/target/classes" + File.pathSeparator + classpath;
    return new ArrayList<>(List.of(JobProcess.JAVA, "-cp", classes, mainClass));
  }

  private static void maven(String... args) throws Exception {
    List<String> command = new ArrayList<>(List.of("mvn", "-B", "-q"));
    command.add("-Dmaven.repo.local=" + repository());
    command.addAll(List.of(args));
    assertSucceeds(start(command));
  }

  private static Process start(List<String> command) throws Exception {
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(log().toFile())
        .start();
  }

  private static void assertSucceeds(Process process) throws Exception {
    int status = process.waitFor();
    assertThat(status).as(Files.readString(log())).isZero();
  }

  private static void linkAllBut(String name, Path from, Path to) throws IOException {
    Files.createDirectories(to);
    if (Files.isDirectory(from)) {
      try (Stream<Path> entries = Files.list(from)) {
        for (Path entry : entries.filter(each -> !each.endsWith(name)).toList()) {
          links.add(Files.createSymbolicLink(to.resolve(entry.getFileName()), entry));
        }
      }
    }
  }

  private static Path repository() {
    return dir.resolve("repository");
  }

  private static Path log() {
    return dir.resolve("log");
  }
}
