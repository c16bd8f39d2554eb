package io.coverstream.cli.output;

import io.coverstream.clients.Causes;
import io.coverstream.core.names.Text;
import io.coverstream.files.text.InputException;
import io.coverstream.local.StartupException;
import io.coverstream.settings.SettingException;
import io.coverstream.settings.UsageException;
import io.coverstream.wire.RegistryException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.common.config.ConfigException;
import org.slf4j.LoggerFactory;

/** Turns what a command threw into one message and an exit status. */
public final class ErrorReporter {
  static final String OUT_OF_MEMORY = "out of memory; give the JVM more, as in JAVA_OPTS=-Xmx4g";

  private static final int BAD_USAGE = 2;
  private static final int OTHER = 1;

  private ErrorReporter() {}

  public static int report(Throwable failure, PrintWriter err) {
    if (failure instanceof OutputClosedException) {
      return 0;
    }
    List<Throwable> causes = Causes.of(failure);
    for (Throwable cause : causes) {
      if (isBadJaas(cause)) {
        // The parser's own message quotes the word at fault, which may be part of a password.
        return print(
            err, "sasl.jaas.config is not valid; check its quotes and its final ;", BAD_USAGE);
      } else if (cause instanceof UsageException
          || cause instanceof InputException
          || cause instanceof SettingException
          || cause instanceof StartupException
          || cause instanceof ConfigException) {
        return print(err, String.valueOf(cause.getMessage()), BAD_USAGE);
      } else if (cause instanceof RegistryException || cause instanceof UncheckedIOException) {
        return print(err, String.valueOf(cause.getMessage()), OTHER);
      } else if (cause instanceof OutOfMemoryError) {
        return print(err, OUT_OF_MEMORY, OTHER);
      }
    }
    LoggerFactory.getLogger(ErrorReporter.class).info("The command failed", failure);
    return print(err, describe(causes), OTHER);
  }

  /** Returns a failure and its causes as one safe line, for a warning. */
  public static String describe(Throwable failure) {
    return Text.printable(SecretMasker.hide(describe(Causes.of(failure))));
  }

  private static boolean isBadJaas(Throwable cause) {
    return Arrays.stream(cause.getStackTrace())
        .anyMatch(frame -> frame.getClassName().endsWith(".security.JaasConfig"));
  }

  private static String describe(List<Throwable> causes) {
    StringBuilder text = new StringBuilder();
    for (Throwable cause : causes) {
      String message = cause.getMessage() == null ? cause.toString() : cause.getMessage();
      // Streams puts a whole stack trace in some messages.
      String first = message.lines().findFirst().orElse("");
      boolean wrapper = cause instanceof ExecutionException || cause instanceof CompletionException;
      if (!wrapper && text.indexOf(first) < 0) {
        text.append(text.isEmpty() ? "" : ": ").append(first);
      }
    }
    return text.toString();
  }

  private static int print(PrintWriter err, String message, int status) {
    String shown =
        SecretMasker.hide(message).lines().map(Text::printable).collect(Collectors.joining("\n"));
    err.println("Error: " + shown);
    return status;
  }
}
