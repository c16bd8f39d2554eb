package io.coverstream.cli.options;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coverstream.cli.output.SecretMasker;
import io.coverstream.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class SettingSourcesTest {
  @TempDir Path dir;

  @Test
  void theEnvironmentWinsOverTheFileAndTheCommandLineOverBoth() throws IOException {
    Path file = Files.writeString(dir.resolve("a.properties"), "a=file\nb=file\nc=file\nd=file\n");
    Map<String, String> environment =
        Map.of(
            "COVERSTREAM_CONFIG", file.toString(),
            "COVERSTREAM_B", "variable",
            "COVERSTREAM_C", "variable",
            "COVERSTREAM_D", "",
            "HOME", "ignored");

    assertThat(sources("-X", "c=flag=1").read(environment))
        .isEqualTo(Map.of("a", "file", "b", "variable", "c", "flag=1", "d", "file"));
  }

  @Test
  void theNamedFlagsWinOverEverything() {
    ClusterOptions cluster =
        CommandLine.populateCommand(
            new ClusterOptions(), "--bootstrap-server", "flag:1", "-X", "bootstrap.servers=x:1");

    assertThat(cluster.settings().given()).containsEntry("bootstrap.servers", "flag:1");
  }

  @Test
  void aVariableNamesOurSettingOrAClientsOwn() {
    assertThat(SettingSources.keyOf("COVERSTREAM_HTTP_PORT")).isEqualTo("coverstream.http.port");
    assertThat(SettingSources.keyOf("COVERSTREAM_SASL_JAAS_CONFIG")).isEqualTo("sasl.jaas.config");
    assertThat(SettingSources.keyOf("COVERSTREAM_A_B__C")).isEqualTo("a.b_c");
  }

  @Test
  void aFileAsWindowsSavesItReadsTheSame() throws IOException {
    Path marked = Files.writeString(dir.resolve("marked"), "\uFEFFa=é\r\n");
    Path wide = Files.writeString(dir.resolve("wide"), "a=é\r\n", UTF_16);

    assertThat(sources("--config", marked.toString()).read(Map.of())).isEqualTo(Map.of("a", "é"));
    assertThat(sources("--config", wide.toString()).read(Map.of())).isEqualTo(Map.of("a", "é"));
  }

  @Test
  void aFileInAnotherEncodingIsRefusedByName() throws IOException {
    Path latin = Files.write(dir.resolve("latin"), new byte[] {'a', '=', (byte) 0xE9});

    assertThatThrownBy(() -> sources("--config", latin.toString()).read(Map.of()))
        .hasMessageContaining("latin is not UTF-8");
  }

  @Test
  void badSettingsExitWithTwoBeforeAnyServerIsContacted() {
    Map.of(
            "coverstream.partitons=3", "unknown setting 'coverstream.partitons'",
            "coverstream.waiting.max.edges=many", "must be a whole number from 0",
            "processing.guarantee=at_least_once", "must be exactly_once_v2",
            "coverstream.topic.covers=hyperedges", "name the topic 'hyperedges'",
            "no-equals-sign", "not of the form KEY=VALUE")
        .forEach(
            (setting, message) -> {
              // With no address at all, a check that came too late could reach no one.
              Cli run = Cli.run("run", "--bootstrap-server=", "--http-port=0", "-X", setting);
              assertThat(run.err()).contains(message).doesNotContain("\tat ");
              assertThat(run.status()).isEqualTo(2);
            });
  }

  @Test
  void secretsAreMaskedWhereverALibraryQuotesThem() {
    SecretMasker.learn(
        Map.of(
            "ssl.key.password", "first-secret",
            "sasl.jaas.config", "Module required username=\"u\" password=\"second-secret\";",
            "client.id", "plain-value"));

    assertThat(
            SecretMasker.hide(
                "first-secret second-secret https://u:third@host plain-value 'bearer.auth.token=4th'"))
        .isEqualTo(
            "[hidden] [hidden] https://[hidden]@host plain-value 'bearer.auth.token=[hidden]'");
  }

  private static SettingSources sources(String... args) {
    return CommandLine.populateCommand(new SettingSources(), args);
  }
}
