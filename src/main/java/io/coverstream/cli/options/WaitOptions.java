package io.coverstream.cli.options;

import io.coverstream.admin.HypergraphProducer;
import io.coverstream.admin.JobAnswers;
import io.coverstream.avro.Change;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.core.names.Text;
import io.coverstream.settings.Settings;
import io.coverstream.settings.UsageException;
import io.coverstream.stream.state.ChangeAnswer;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Iterator;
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
   * @param changes by hypergraph, and then by label
   */
  public int change(
      Settings settings,
      Map<String, Map<String, Change.Builder>> changes,
      PrintWriter out,
      PrintWriter err) {
    try (HypergraphProducer producer =
            new HypergraphProducer(settings, changes.keySet().iterator().next());
        JobAnswers answers = JobAnswers.toChanges(settings, timeout())) {
      warnIfNoJob(settings, err);
      int[] status = {0};
      changes.forEach(
          (hypergraph, byLabel) -> {
            Iterator<String> ids = producer.turnTo(hypergraph).changes(byLabel.values()).iterator();
            for (String label : byLabel.keySet()) {
              answers.expect(
                  hypergraph, ids.next(), answer -> status[0] |= print(label, answer, out, err));
            }
          });
      producer.flush();
      answers.ofChanges();
      return status[0];
    }
  }

  private static int print(String label, ChangeAnswer answer, PrintWriter out, PrintWriter err) {
    (answer.refused() ? err : out)
        .println(
            label
                + (answer.refused() ? " was refused as " : ": ")
                + Text.printable(answer.message()));
    return answer.refused() ? REFUSED : 0;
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
