package io.coverstream.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;

/** The outcome of one command, run in this JVM. */
public record Cli(int status, String out, String err) {
  public static Cli run(String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Main.execute(new PrintWriter(out), new PrintWriter(err), args);
    return new Cli(status, out.toString(), err.toString());
  }

  public static Cli run(List<String> args) {
    return run(args.toArray(String[]::new));
  }

  /** Asserts that the command exited with 0. */
  public Cli succeeded() {
    assertThat(status).as("exit status, after:%n%s%s", out, err).isZero();
    return this;
  }

  /** Returns the lines after the CSV header. */
  public List<String> rows() {
    return out.lines().skip(1).toList();
  }
}
