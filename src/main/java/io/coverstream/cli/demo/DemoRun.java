package io.coverstream.cli.demo;

import io.coverstream.admin.HypergraphProducer;
import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.cli.output.OutputClosedException;
import io.coverstream.cli.output.Progress;
import io.coverstream.cli.output.RowWriter;
import io.coverstream.cli.output.TopicTable;
import io.coverstream.clients.TopicReader;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.engine.Requirements;
import io.coverstream.files.text.Messages;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.runtime.Job;
import io.coverstream.wire.Reason;
import io.coverstream.wire.ValueDecoder;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** Produces a scenario's edges, and prints what the output topics say of them. */
public final class DemoRun {
  private final DemoScenario scenario;
  private final Settings settings;
  private final Job job;
  private final BooleanSupplier stopped;
  private final PrintWriter out;
  private final PrintWriter err;
  private volatile boolean over;
  private long assigned;
  private long completed;
  private long announced;
  private long members;
  private long lacking;

  public DemoRun(
      DemoScenario scenario,
      Settings settings,
      Job job,
      BooleanSupplier stopped,
      PrintWriter out,
      PrintWriter err) {
    this.scenario = scenario;
    this.settings = settings;
    this.job = job;
    this.stopped = stopped;
    this.out = out;
    this.err = err;
  }

  /** Returns whether the scenario reached its end, and was not stopped by a signal. */
  public boolean play(Requirements required, PolicySettings policy, PrintWriter csv) {
    CompletableFuture<Void> feeding =
        CompletableFuture.runAsync(
            () -> feed(required, policy), task -> new Thread(task, "feed").start());
    try {
      follow(feeding, csv);
    } finally {
      over = true;
      feeding.exceptionally(failure -> null).join();
    }
    if (stopped.getAsBoolean()) {
      return false;
    }
    out.printf(
        Locale.ROOT,
        "%n%,d assignments, %,d covers, with policy %s.%n",
        assigned,
        announced,
        policy.policy());
    out.printf(
        Locale.ROOT,
        required.isPlain()
            ? "No method could make more than δ = %,d, the number of %ss on the scarcest %s.%n"
            : "No method could make more than %,d, given the number of %ss on each %s.%n",
        required.bound(scenario.degrees()),
        scenario.arrival(),
        scenario.need());
    out.flush();
    return true;
  }

  private void feed(Requirements required, PolicySettings policy) {
    try (HypergraphProducer producer = new HypergraphProducer(settings, scenario.hypergraph())) {
      producer.define(HypergraphProducer.definition(scenario.names(), required, policy, false));
      scenario
          .source()
          .accept(
              edge -> {
                if (over) {
                  throw new CancellationException();
                }
                producer.edge(edge.id(), edge.nodes());
              });
      producer.flush();
    }
  }

  private void follow(CompletableFuture<Void> feeding, PrintWriter csv) {
    TopicNames topics = settings.topics();
    RowWriter rows =
        new RowWriter(csv, false, TopicTable.ASSIGNMENT_COLUMNS.toArray(String[]::new));
    ValueDecoder<ColorAssignment> assignment = new ValueDecoder<>(ColorAssignment.class, settings);
    ValueDecoder<CoverCompleted> cover = new ValueDecoder<>(CoverCompleted.class, settings);
    try (TopicReader assignments = new TopicReader(settings, topics.assignments());
        TopicReader covers = new TopicReader(settings, topics.covers());
        Progress progress = new Progress(err, "Coloring", scenario.edges())) {
      while ((assigned < scenario.edges() || announced < completed) && !stopped.getAsBoolean()) {
        throwIfFailed(feeding);
        if (announced < completed) {
          covers.poll().forEach(record -> announce(cover.decode(record), progress));
        } else {
          assignments.poll().forEach(record -> count(assignment.decode(record), rows));
        }
        progress.update(assigned);
      }
    } catch (OutputClosedException e) {
      throw csv.checkError() ? cannotWrite() : e;
    }
    if (csv.checkError()) {
      throw cannotWrite();
    }
  }

  private void count(ColorAssignment assignment, RowWriter rows) {
    assigned++;
    if (assignment.getNewNodes() > 0 && assignment.getMissingNodes() == 0) {
      completed++;
    }
    rows.row(TopicTable.assignmentCells(assignment).toArray());
  }

  private void announce(CoverCompleted cover, Progress progress) {
    members += cover.getEdgeIds().size();
    lacking += cover.getMissing().size();
    if (cover.getPart() < cover.getParts()) {
      return;
    }
    progress.clear();
    out.printf(
        Locale.ROOT,
        "Cover %d: %s %,d completes group %d, which has %,d %s%s%s.%n",
        cover.getOrdinal(),
        scenario.arrival(),
        cover.getSequence(),
        cover.getColor(),
        members,
        scenario.arrival(),
        members == 1 ? "" : "s",
        lacking == 0 ? "" : Messages.format(" and lacks {" + scenario.need() + "}", lacking));
    if (out.checkError()) {
      throw new OutputClosedException();
    }
    announced++;
    members = 0;
    lacking = 0;
  }

  /** Without this, a failure would leave the demo waiting for assignments that never come. */
  private void throwIfFailed(CompletableFuture<Void> feeding) {
    feeding.getNow(null);
    job.ended().getNow(null);
    for (Reason reason : Reason.values()) {
      if (job.stats().deadLetters(reason) > 0) {
        throw new IllegalStateException("the job refused a record as " + reason.code());
      }
    }
  }

  private static IllegalStateException cannotWrite() {
    return new IllegalStateException("cannot write the --assignments file; is the disk full?");
  }
}
