package io.coverstream.interop;

import static io.coverstream.testing.ServedJob.edge;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.coverstream.files.generate.Generators;
import io.coverstream.settings.Setting;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.ServedJob;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Plays the cluster's part while dashboard.mjs drives Chromium and checks the page. */
@Tag("interop")
class DashboardIT {
  private static final String SCRIPT = "<script>";
  private static final String IMAGE = "<img src=x onerror=alert(1)>/é";

  @TempDir Path dir;
  private CompletableFuture<List<String>> browser;

  @Test
  void thePageFollowsTheJobFromEmptyToGoneAndShowsUsersTextAsText() {
    Deployment cluster = new Deployment(2);
    cluster.settings().put(Setting.HTTP_TOKEN.key(), "open-sesame");
    try (ServedJob job = ServedJob.start(cluster, dir.resolve("state"))) {
      Map<String, String> environment =
          Map.of(
              "DASHBOARD", job.http().url() + "/", "TOKEN", "open-sesame", "CUES", dir.toString());
      browser =
          CompletableFuture.supplyAsync(() -> NodeScript.run(dir, "dashboard.mjs", environment));

      awaitCue("send-early");
      job.send(IMAGE, List.of(edge(SCRIPT, "a", "b"), edge("2", "stranger")));
      awaitCue("define");
      job.define(IMAGE, "greedy", "a", "b", SCRIPT);
      awaitCue("complete");
      job.send(IMAGE, List.of(edge("3", SCRIPT)));
      awaitCue("add-more");
      job.define("..", "guarded", 50_000);
      job.send("..", ServedJob.edgesOf(Generators.uniform(50_000, 300, 200, 1)));
      IntStream.range(10, 30).forEach(i -> job.define("page-" + i, "greedy", 1));
      awaitCue("rota");
      cluster.cli("define", "rota", "keys", "first-aid-certificate", "--withdrawals").succeeded();
      job.send("rota", List.of(edge("Bartholomew", "first-aid-certificate"), edge("Ann", "keys")));
      job.send(
          "rota",
          IntStream.range(0, 40)
              .mapToObj(i -> edge("v" + i, i % 2 == 0 ? "keys" : "first-aid-certificate"))
              .toList());
      cluster.cli("withdraw", "rota", "Bartholomew").succeeded();
      awaitCue("stop");
    }

    assertThat(browser.join()).containsExactly("done");
  }

  private void awaitCue(String name) {
    await(name)
        .atMost(Deployment.PATIENCE)
        .until(() -> browser.isDone() || Files.exists(dir.resolve(name)));
    assertThat(browser.getNow(null)).isNull();
  }
}
