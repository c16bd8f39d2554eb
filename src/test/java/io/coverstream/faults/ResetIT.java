package io.coverstream.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.clients.TopicAdmin;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.runtime.Job;
import io.coverstream.testing.Cli;
import io.coverstream.testing.Deployment;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResetIT {
  private final Deployment deployment = new Deployment(1).withTables();
  private final TopicNames topics = deployment.topics();
  private final Sample sample = new Sample(deployment);

  @TempDir Path dir;

  @Test
  void itRefusesWhileTheJobRunsAndDeletesNothingWithoutAYes() throws Exception {
    Cli nothing = deployment.cli("reset", "--yes");
    assertThat(nothing.status()).isEqualTo(2);
    assertThat(nothing.err()).contains("none of the job's topics is at");

    try (Job job = deployment.startJob(dir)) {
      job.running().get();
      sample.define("h");
      sample.send("h", null, 1, 4);
      sample.colors("h", 4);
      Cli refused = deployment.cli("reset", "--yes");
      assertThat(refused.status()).isEqualTo(1);
      assertThat(refused.err()).contains("the job is running");
      List<String> underAnotherId = deployment.command("reset", "--yes");
      underAnotherId.add("-Xapplication.id=typo");
      assertThat(Cli.run(underAnotherId).err()).contains("the job is running");
    }
    Cli declined = answering("no\n");
    assertThat(declined.status()).isEqualTo(1);
    assertThat(declined.err()).contains("Type yes", "Nothing was deleted.");
    assertThat(declined.out())
        .contains("delete the topic " + topics.reroute(), "-edges-changelog")
        .contains("delete every record of the topic " + topics.assignments())
        .contains("delete every record of the topic " + topics.members())
        .contains("keep the topic " + topics.hyperedges());
    Cli silent = answering("");
    assertThat(silent.status()).isEqualTo(2);
    assertThat(silent.err()).contains("give --yes");
    assertThat(sample.verifyOnceRead()).contains("Colored edges: 4");

    answering("yes\n").succeeded();
    assertThat(deployment.cli("verify").succeeded().out())
        .contains("yet to read: 4")
        .doesNotContain("Colored", "Not checked");
  }

  @Test
  void afterAResetAJobWithAnOldStateDirectoryColorsTheInputAfresh() throws Exception {
    try (TopicAdmin admin = new TopicAdmin(Settings.parse(deployment.settings()))) {
      admin.create(
          List.of(
              new NewTopic(topics.covers(), 5, (short) 1).configs(Map.of("retention.ms", "-1"))));
    }
    try (Job job = deployment.startJob(dir.resolve("a"))) {
      job.running().get();
      sample.define("h");
      sample.send("h", null, 1, 6);
      sample.colors("h", 6);
    }
    deployment.cli("reset", "--yes").succeeded();
    try (TopicAdmin admin = new TopicAdmin(Settings.parse(deployment.settings()))) {
      assertThat(admin.requireTopic(topics.covers())).isEqualTo(5);
      assertThat(admin.setting(List.of(topics.covers()), "retention.ms")).containsValue("-1");
    }
    try (Job job = deployment.startJob(dir.resolve("a"))) {
      job.running().get();
      assertThat(sample.colors("h", 6)).isEqualTo(Sample.expected(6));
    }

    // This time another instance goes first, and the new changelog grows past the old directory.
    deployment.cli("reset", "--inputs", "--yes").succeeded();
    try (Job job = deployment.startJob(dir.resolve("b"))) {
      job.running().get();
      sample.define("other");
      for (int edge = 1; edge <= 10; edge++) {
        sample.send("other", null, edge, edge);
        sample.colors("other", edge);
      }
    }
    try (Job job = deployment.startJob(dir.resolve("a"))) {
      job.running().get();
      sample.define("h");
      sample.send("h", null, 1, 2);
      sample.send("other", null, 11, 12);
      assertThat(sample.colors("h", 14)).isEqualTo(Sample.expected(2));
      assertThat(sample.colors("other", 14)).isEqualTo(Sample.expected(12));
      assertThat(sample.verifyOnceRead()).contains("Colored edges: 14", "No violations.");
    }
  }

  private Cli answering(String text) {
    InputStream real = System.in;
    System.setIn(new ByteArrayInputStream(text.getBytes(UTF_8)));
    try {
      return deployment.cli("reset");
    } finally {
      System.setIn(real);
    }
  }
}
