package io.coverstream.cli.options;

import io.coverstream.admin.HypergraphProducer;
import io.coverstream.admin.JobAnswers;
import io.coverstream.avro.Change;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.core.names.Text;
import io.coverstream.settings.Settings;
import io.coverstream.settings.UsageException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import picocli.CommandLine.Option;

/** How long a command waits for the job's answers, and how it reports them. */
public final class WaitOptions {
  private static final int REFUSED = 2;
  private static final int SHOWN_REFUSALS = 10;

  @Option(
      names = "--timeout",
      paramLabel = "S",
      description = "Give up waiting after S seconds with no answer (default: ${DEFAULT-VALUE}).")
  private int seconds = 30;

  public Duration timeout() {
    if (seconds < 1) {
      throw new UsageException("--timeout must be 1 second or more, not " + seconds);
    }
    return Duration.ofSeconds(seconds);
  }

  /**
   * Sends changes, prints the answer to each after its label, and returns the exit status.
   *
   * @param changes by label
   */
  public int change(
      Settings settings,
      String hypergraph,
      Map<String, Change.Builder> changes,
      PrintWriter out,
      PrintWriter err) {
    try (HypergraphProducer producer = new HypergraphProducer(settings, hypergraph);
        JobAnswers answers = JobAnswers.toChanges(settings, timeout())) {
      warnIfNoJob(settings, err);
      Map<String, String> labels = new HashMap<>();
      changes.forEach((label, change) -> labels.put(producer.change(change), label));
      producer.flush();
      int[] status = {0};
      answers.ofChanges(
          hypergraph,
          labels.keySet(),
          (id, answer) -> {
            (answer.refused() ? err : out)
                .println(
                    labels.get(id)
                        + (answer.refused() ? " was refused as " : ": ")
                        + Text.printable(answer.message()));
            status[0] = answer.refused() ? REFUSED : status[0];
          });
      return status[0];
    }
  }

  /**
   * Waits for the answers to all that was sent, prints any refusals, and returns the exit status.
   */
  public static int report(JobAnswers answers, HypergraphProducer producer, PrintWriter err) {
    long[] refused = {0};
    answers.refusals(
        producer.sent(),
        letter -> {
          if (++refused[0] <= SHOWN_REFUSALS) {
            err.println("Refused as " + Text.printable(letter.reason() + ": " + letter.message()));
          }
        });
    err.println(
        refused[0] == 0
            ? "The job has accepted everything."
            : "Records that the job refused: " + refused[0] + ".");
    return refused[0] == 0 ? 0 : REFUSED;
  }

  public static void warnIfNoJob(Settings settings, PrintWriter err) {
    String group = settings.applicationId();
    try (TopicAdmin admin = new TopicAdmin(settings)) {
      if (admin.isEmptyGroup(group)) {
        err.println(
            "Warning: no job is running with the application.id "
                + Text.quote(group)
                + ", so nothing is answered until one starts.");
      }
    }
  }
}
