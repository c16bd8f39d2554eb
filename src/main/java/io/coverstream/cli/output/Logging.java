package io.coverstream.cli.output;

import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Chooses what is logged, before any logger exists. A level given to the JVM, such as {@code
 * -Dorg.slf4j.simpleLogger.defaultLogLevel=info}, wins.
 */
public final class Logging {
  private static final String PREFIX = "org.slf4j.simpleLogger.";

  private Logging() {}

  public static void configure(String[] args) {
    String command = args.length > 0 ? args[0] : "";
    boolean dryRun = Arrays.stream(args).anyMatch(arg -> arg.startsWith("--dry-run"));
    boolean service = command.equals("run") || (command.equals("bridge") && !dryRun);
    if (System.getProperty(PREFIX + "defaultLogLevel") == null) {
      // Other commands turn each failure into one message, which Kafka's log would bury.
      set("defaultLogLevel", service ? "warn" : "off");
      set("log.io.coverstream", service ? "info" : "warn");
    }
    set("showDateTime", Boolean.toString(service));
    set("dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX");
    set("showThreadName", Boolean.toString(service));
    set("showShortLogName", "true");
    System.setErr(new Censored(System.err));
  }

  private static void set(String key, String value) {
    System.getProperties().putIfAbsent(PREFIX + key, value);
  }

  /** The logger prints lines and stack traces through these two methods. */
  private static final class Censored extends PrintStream {
    Censored(PrintStream target) {
      super(target, true, StandardCharsets.UTF_8);
    }

    @Override
    public void println(String line) {
      super.println(SecretMasker.hide(String.valueOf(line)));
    }

    @Override
    public void println(Object line) {
      println(String.valueOf(line));
    }
  }
}
