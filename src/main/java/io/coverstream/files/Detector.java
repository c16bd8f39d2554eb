package io.coverstream.files;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Works out a file's layout from its start and its name. It settles on a reading where another
 * would be a freak, adds a note where another is conceivable, and refuses where two are likely.
 */
final class Detector {
  private static final Pattern PACE = Pattern.compile("p\\s+[a-z]+\\s+[0-9]+\\s+[0-9]+");
  private static final Pattern EXCEL_SEPARATOR = Pattern.compile("\"?sep=([,;|\t])\"?[,;\t]*\n");

  private Detector() {}

  /** Reads a sample of {@code text}; a {@code live} one ends early if its writer pauses. */
  static Layout detect(Reading reading, TextInput text, boolean live) {
    long firstLine = reading.options().skip() + 1L;
    String head = text.sample(Sample.CHARS, soFar -> live && canAnswer(reading, soFar, firstLine));
    Sample sample = new Sample(reading, head, text.ended(), firstLine);
    Character separator = reading.options().separator();
    Matcher declared = EXCEL_SEPARATOR.matcher(head);
    if (declared.lookingAt()) {
      separator = separator == null ? declared.group(1).charAt(0) : separator;
      sample = sample.from(Math.max(2, firstLine));
    }
    Format format = reading.options().format();
    if (format == null) {
      format = selfEvident(reading, sample);
    }
    if (format == null) {
      return delimited(reading, sample, separator);
    }
    return switch (format) {
      case CSV, PAIRS, LIST, MATRIX -> delimited(reading, sample, separator);
      default -> Layout.of(format, sample.firstLine());
    };
  }

  /** Only where the nodes are known can there be an answer for the writer to wait for. */
  private static boolean canAnswer(Reading reading, String text, long firstLine) {
    if (!text.endsWith("\n")) {
      return false;
    }
    ReadOptions options = reading.options();
    List<String> lines = new Sample(reading, text, true, firstLine).texts();
    Format format = options.format();
    if (format == Format.HGR || format == Format.ORLIB_RAIL || isPace(lines)) {
      return true;
    } else if (format == Format.MATRIX || format == Format.LIST) {
      boolean known = format == Format.MATRIX || options.nodes() != null;
      return known && lines.size() > (options.noHeader() ? 0 : 1);
    }
    // A header alone does not show how the rows below it are split.
    return options.nodes() != null
        && !lines.isEmpty()
        && (lines.size() > 1 || !mayBeHeader(lines.get(0), options.nodes()));
  }

  private static boolean mayBeHeader(String line, List<String> nodes) {
    return Character.isLetter(line.charAt(0))
        && Arrays.stream(line.split("[,;|\t ]"))
            .anyMatch(word -> ColumnNames.isKnown(word) && !nodes.contains(word));
  }

  private static boolean isPace(List<String> lines) {
    return lines.stream()
        .dropWhile(NumberReader::isPaceComment)
        .limit(1)
        .anyMatch(line -> PACE.matcher(line).matches());
  }

  private static Layout delimited(Reading reading, Sample sample, @Nullable Character separator) {
    Layout table = new TableDetector(reading, sample, separator).detect();
    return table != null ? table : new BasketDetector(reading, sample, separator).detect();
  }

  private static @Nullable Format selfEvident(Reading reading, Sample sample) {
    String data = sample.data();
    if (data.startsWith("{")) {
      return JsonLinesReader.startsLikeJsonLines(reading, data) ? Format.JSONL : Format.HIF;
    } else if (data.startsWith("[") || hasExtension(reading, "json", "jsonl", "ndjson")) {
      return Format.JSONL;
    } else if (data.startsWith("<?xml") || data.regionMatches(true, 0, "<!doctype", 0, 9)) {
      throw reading.fault("is XML or a web page, not a file of edges");
    }
    return isPace(sample.texts()) || hasExtension(reading, "hgr") ? Format.HGR : null;
  }

  static boolean hasExtension(Reading reading, String... extensions) {
    String name = reading.file().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    return Arrays.stream(extensions).anyMatch(extension -> name.endsWith("." + extension));
  }
}
