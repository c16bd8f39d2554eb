package io.coverstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.cli.output.ErrorReporter;
import io.coverstream.cli.output.FatalErrors;
import io.coverstream.cli.output.Logging;
import io.coverstream.cli.output.SecretMasker;
import io.coverstream.cli.output.StandardStreams;
import io.coverstream.core.names.Text;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code coverstream} command. */
@Command(
    name = "coverstream",
    description = "Put each arrival in a group at once, so that many groups cover every need.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    sortOptions = false,
    usageHelpWidth = 100,
    subcommands = {
      DemoCommand.class,
      DevCommand.class,
      RunCommand.class,
      BridgeCommand.class,
      DefineCommand.class,
      SendCommand.class,
      WithdrawCommand.class,
      AmendCommand.class,
      CloseCommand.class,
      WatchCommand.class,
      StatusCommand.class,
      VerifyCommand.class,
      ReplayCommand.class,
      ResetCommand.class,
      ColorCommand.class,
      CompareCommand.class,
      GenerateCommand.class,
      CompletionCommand.class,
      HelpCommand.class
    },
    footer = {
      "",
      "Start with: coverstream demo",
      "Exit status: 0 for success, 2 for bad usage or input, 1 otherwise."
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    tuneJvm();
    Logging.configure(args);
    FatalErrors.exitOnAny();
    // System.out would hide a closed pipe or a full disk.
    PrintWriter out = new PrintWriter(writer(FileDescriptor.out));
    PrintWriter err = new PrintWriter(writer(FileDescriptor.err), true);
    System.exit(execute(out, err, args));
  }

  /** Changes settings of the whole JVM, which the library leaves alone. Also for benchmarks. */
  public static void tuneJvm() {
    // Where it checks idle inputs, Streams 4.4 formats a message before every record, logged or
    // not. In any other locale, Java 17 also builds that locale's number symbols each time.
    Locale.setDefault(Locale.Category.FORMAT, Locale.US);
  }

  /** Runs one command and returns its exit status. Internal: for tests and benchmarks. */
  public static int execute(PrintWriter out, PrintWriter err, String... args) {
    CommandLine line =
        new CommandLine(new Main())
            .setOut(out)
            .setErr(err)
            // An id or a file name may start with @.
            .setExpandAtFiles(false)
            .setParameterExceptionHandler(Main::onBadUsage)
            .setExecutionExceptionHandler(
                (failure, command, parsed) -> ErrorReporter.report(failure, command.getErr()));
    int status;
    try {
      status = line.execute(args);
    } catch (OutOfMemoryError e) {
      status = ErrorReporter.report(e, err);
    }
    // A reader that has seen enough, such as head, is no failure.
    if (out.checkError() && !StandardStreams.outIsPipe()) {
      err.println("Cannot write to standard output. Is the disk full?");
      status = Math.max(1, status);
    }
    err.flush();
    return status;
  }

  private static int onBadUsage(ParameterException problem, String[] args) {
    CommandLine command = problem.getCommandLine();
    PrintWriter err = command.getErr();
    err.println(
        "Error: " + Text.printable(SecretMasker.hide(String.valueOf(problem.getMessage()))));
    if (command.getParent() == null && args.length == 0) {
      command.usage(err);
    } else {
      UnmatchedArgumentException.printSuggestions(problem, err);
      err.println("See: " + command.getCommandSpec().qualifiedName() + " --help");
    }
    return CommandLine.ExitCode.USAGE;
  }

  private static BufferedWriter writer(FileDescriptor stream) {
    return new BufferedWriter(new OutputStreamWriter(new FileOutputStream(stream), UTF_8), 1 << 16);
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"coverstream " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
