package io.coverstream.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.coverstream.clients.KafkaClients;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.local.EmbeddedBroker;
import io.coverstream.local.EmbeddedRegistry;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.CoverstreamTopology;
import io.coverstream.stream.runtime.Job;
import io.coverstream.testing.Cli;
import io.coverstream.testing.Deployment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Gives each command exactly what the table in docs/operations.md lists for it, and runs it. */
class AclIT {
  private static final String APP = "app";
  private static final List<String> COMMANDS =
      List.of(
          "run",
          "define",
          "send",
          "close",
          "withdraw",
          "amend",
          "watch",
          "verify",
          "replay",
          "reset");
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";

  @TempDir static Path dir;
  private static EmbeddedBroker broker;
  private static EmbeddedRegistry registry;

  @BeforeAll
  static void startCluster() throws Exception {
    StringBuilder users = new StringBuilder(LOGIN + "user_admin=\"pass\" user_nobody=\"pass\"");
    COMMANDS.forEach(command -> users.append(" user_" + command + "=\"pass\""));
    broker =
        EmbeddedBroker.start(
            dir.resolve("kafka"),
            0,
            Map.of(
                "listener.security.protocol.map",
                    "CLIENT:SASL_PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms", "PLAIN",
                "listener.name.client.plain.sasl.jaas.config", users + ";",
                "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "super.users", "User:admin;User:ANONYMOUS"));
    registry = EmbeddedRegistry.start(dir.resolve("registry"), 0);
    List<AclBinding> table = table();
    try (Admin admin = KafkaClients.admin(Settings.parse(as("admin").settings()))) {
      admin.createAcls(table).all().get();
      await()
          .until(() -> admin.describeAcls(AclBindingFilter.ANY).values().get().containsAll(table));
    }
  }

  @AfterAll
  static void stopCluster() {
    registry.close();
    broker.close();
  }

  @Test
  void eachCommandWorksWithNoWarningOnItsOwnRows() throws IOException {
    Path edges = Files.writeString(dir.resolve("edges.txt"), "a\nb\n");
    Deployment run = as("run");
    run.settings().put(Setting.WAITING_MAX_MS.key(), "1");
    try (Job job = run.startJob(dir.resolve("state"))) {
      as("send").cli("send", edges.toString(), "--hypergraph", "h").succeeded();
      assertThat(quietly("watch", "dead-letters", "--from-beginning", "--max", "2").out())
          .contains("undefined-hypergraph");
      quietly("define", "h", "a", "b", "--wait");
      assertThat(quietly("replay", "--all").err()).contains("Sent back: 2.");
      assertThat(quietly("watch", "covers", "--from-beginning", "--max", "1").rows()).hasSize(1);
      quietly(
          "send",
          edges.toString(),
          "--hypergraph",
          "g",
          "--define",
          "--withdrawals",
          "--id-prefix=",
          "--wait");
      quietly("withdraw", "g", "1");
      quietly("amend", "g", "--add", "c");
      quietly("close", "g", "--wait");
      assertThat(quietly("watch", "assignments", "--from-beginning", "--max", "4").rows())
          .hasSize(4);
      assertThat(quietly("verify").out()).contains("No violations.");
      assertThat(job.ended()).isNotDone();
    }

    // Growing and raising the internal topics.
    try (TopicAdmin admin = new TopicAdmin(Settings.parse(as("admin").settings()))) {
      TopicNames topics = run.topics();
      List.of(topics.hypergraphs(), topics.hyperedges()).forEach(topic -> admin.grow(topic, 3));
      List.of(topics.assignments(), topics.covers(), topics.deadLetters())
          .forEach(topic -> admin.set(topic, "max.message.bytes", "2000000"));
      await()
          .until(
              () ->
                  admin
                      .setting(List.of(topics.deadLetters()), "max.message.bytes")
                      .containsValue("2000000"));
    }
    run.settings().put("max.request.size", "2000000");
    assertThat(CoverstreamTopology.prepareTopics(run.settings())).isEqualTo(2);

    assertThat(as("reset").cli("reset", "--yes").succeeded().out())
        .contains("'h': some of its records were refused")
        .doesNotContain("check of that failed");
    as("reset").cli("reset", "--inputs", "--yes").succeeded();
  }

  @Test
  void aMissingPermissionIsNamedWithItsTopic() {
    for (String[] command :
        new String[][] {{"reset", "--yes"}, {"close", "h"}, {"watch", "covers"}, {"verify"}}) {
      Cli refused = as("nobody").cli(command);

      assertThat(refused.status()).isEqualTo(1);
      assertThat(refused.err())
          .containsPattern("lacks the permission Describe on the topic '[a-z-]+'");
    }
  }

  private static Cli quietly(String... command) {
    Cli result = as(command[0]).cli(command).succeeded();
    assertThat(result.out() + result.err()).doesNotContain("Warning");
    return result;
  }

  /**
   * The topics have their default names, so that the application's prefix grants nothing on them.
   */
  private static Deployment as(String user) {
    Deployment deployment = new Deployment(broker.bootstrapServers(), registry.url(), 2);
    Map<String, String> settings = deployment.settings();
    settings.keySet().removeIf(key -> key.startsWith("coverstream.topic."));
    settings.put("application.id", APP);
    settings.put("security.protocol", "SASL_PLAINTEXT");
    settings.put("sasl.mechanism", "PLAIN");
    settings.put("sasl.jaas.config", LOGIN + "username=\"" + user + "\" password=\"pass\";");
    return deployment;
  }

  private static List<AclBinding> table() throws IOException {
    String page = Files.readString(Path.of("docs/operations.md"));
    Set<AclBinding> bindings = new HashSet<>();
    for (String row :
        page.substring(page.indexOf("## ACLs"))
            .lines()
            .filter(line -> line.startsWith("| `"))
            .toList()) {
      String[] cells = row.split(" *\\| *", -1);
      ResourceType type = ResourceType.fromString(cells[2].replace(" ", "_"));
      for (String user : quoted(cells[1])) {
        for (String name : quoted(cells[3].replace("APP", APP))) {
          ResourcePattern resource =
              name.endsWith("-*")
                  ? new ResourcePattern(type, name.replace("*", ""), PatternType.PREFIXED)
                  : new ResourcePattern(type, name, PatternType.LITERAL);
          for (String operation : cells[4].split(", ", -1)) {
            bindings.add(
                new AclBinding(
                    resource,
                    new AccessControlEntry(
                        "User:" + user,
                        "*",
                        AclOperation.fromString(operation.replace("Configs", "_Configs")),
                        AclPermissionType.ALLOW)));
          }
        }
      }
    }
    return List.copyOf(bindings);
  }

  private static List<String> quoted(String cell) {
    return Pattern.compile("`([^`]+)`")
        .matcher(cell)
        .results()
        .map(match -> match.group(1))
        .toList();
  }
}
