package io.coverstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.cli.output.TopicTable;
import io.coverstream.core.Assignment;
import io.coverstream.core.Coloring;
import io.coverstream.core.Policy;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.stream.CoverstreamTopology;
import io.coverstream.testing.Cli;
import io.coverstream.wire.AvroSerdes;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import io.coverstream.wire.RegistryException;
import java.io.IOException;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** Holds the promise that a program written against a release keeps working. */
class PublicSurfaceTest {
  private static final Path SAVED = Path.of("src/test/resources/public-surface.txt");

  @Test
  void nothingPromisedIsGoneAndNothingIsAddedUnawares() throws IOException {
    Set<String> surface = surface();
    Files.write(Path.of("target/public-surface.txt"), surface);

    assertThat(surface)
        .as("never remove a line of %s; to add some, copy the one in target", SAVED)
        .containsExactlyInAnyOrderElementsOf(Files.readAllLines(SAVED));
  }

  @Test
  void everySettingIsDocumented() throws IOException {
    String page = Files.readString(Path.of("docs/configuration.md"));

    assertThat(Setting.values()).allMatch(setting -> page.contains("`" + setting.key() + "`"));
  }

  @Test
  void everyCommandShowsAnExampleInItsHelp() {
    assertThat(commands().keySet())
        .filteredOn(name -> !name.equals("help"))
        .allSatisfy(
            name ->
                assertThat(Cli.run(name, "--help").succeeded().out())
                    .containsPattern("Examples?:\\R  .*coverstream " + name));
  }

  private static Map<String, CommandLine> commands() {
    return new CommandLine(Main.class).getSubcommands();
  }

  private static Set<String> surface() {
    Set<String> lines = new TreeSet<>();
    commands()
        .forEach(
            (name, command) ->
                command.getCommandSpec().optionsMap().keySet().stream()
                    .filter(flag -> !flag.matches("-h|-V|--version"))
                    .forEach(flag -> lines.add("flag " + name + " " + flag)));
    for (Setting setting : Setting.values()) {
      lines.add(("setting " + setting.key() + " " + setting.text(Map.of())).strip());
    }
    Arrays.stream(Reason.values()).forEach(reason -> lines.add("reason " + reason.code()));
    for (String topic : List.of("assignments", "covers", "dead-letters")) {
      List<String> columns =
          TopicTable.named(
                  topic, Settings.parse(Map.of("schema.registry.url", "http://unused.invalid")))
              .columns();
      columns.forEach(
          name -> lines.add("column " + topic + " " + columns.indexOf(name) + " " + name));
    }
    List.of(
            Assignment.class,
            Coloring.class,
            Coloring.Builder.class,
            Policy.class,
            AvroSerdes.class,
            BadRecordException.class,
            RegistryException.class,
            CoverstreamTopology.class)
        .forEach(type -> addMembers(lines, type.getDeclaredMethods(), type.getDeclaredFields()));
    // The generated constructors are held by japicmp and ReleasedConstructorsTest.
    Stream.<Class<?>>of(
            Hypergraph.class, Hyperedge.class, ColorAssignment.class, CoverCompleted.class)
        .flatMap(type -> Arrays.stream(type.getDeclaredMethods()))
        .filter(method -> method.getName().matches("[gs]et[A-Z].*"))
        .forEach(method -> addMembers(lines, new Member[] {method}));
    return lines;
  }

  private static void addMembers(Set<String> lines, Member[]... members) {
    Arrays.stream(members)
        .flatMap(Arrays::stream)
        .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
        .map(
            member ->
                member
                    .toString()
                    .replaceAll("\\b(public|final) |\\b[a-z][a-z0-9.]*\\.(?=[A-Z])", ""))
        .forEach(member -> lines.add("java " + member));
  }
}
