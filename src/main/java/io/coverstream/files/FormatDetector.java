package io.coverstream.files;

import io.coverstream.files.formats.JsonShape;
import io.coverstream.files.formats.NumberReader;
import io.coverstream.files.table.Layout;
import io.coverstream.files.table.LayoutDetector;
import io.coverstream.files.text.ColumnName;
import io.coverstream.files.text.Flag;
import io.coverstream.files.text.Format;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.RowReader;
import io.coverstream.files.text.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Recognizes the formats that announce themselves, and leaves the rest to {@link LayoutDetector}.
 */
final class FormatDetector {
  private static final Pattern PACE = Pattern.compile("p\\s+[a-z]+\\s+[0-9]+\\s+[0-9]+");
  private static final Pattern EXCEL_SEPARATOR = Pattern.compile("\"?sep=([,;|\t])\"?[,;\t]*\n");

  private FormatDetector() {}

  static Layout detect(InputFile input, Sample whole) {
    Matcher declared = EXCEL_SEPARATOR.matcher(whole.text());
    Sample sample = declared.lookingAt() ? whole.from(Math.max(2, whole.firstLine())) : whole;
    Character separator =
        input.sheet() != null ? Character.valueOf(',') : input.options().character(Flag.SEPARATOR);
    if (separator == null && declared.lookingAt()) {
      separator = declared.group(1).charAt(0);
    }
    Format format =
        input.format() != null || input.sheet() != null
            ? input.format()
            : selfEvident(input, sample);
    return format == null || format == Format.CSV || format.isTable()
        ? LayoutDetector.detect(sample, separator)
        : Layout.of(input, format, RowReader.WORDS, sample.firstLine());
  }

  /**
   * Whether this much will do for a live writer. A color, unlike a record, needs the nodes known.
   */
  static boolean canAnswer(InputFile input, String text, boolean needsNodes) {
    if (!text.endsWith("\n")) {
      return false;
    }
    List<String> lines = Sample.of(input, text, true).texts().toList();
    Format format = input.format();
    boolean listed = !needsNodes || input.options().nodes() != null;
    if (format == Format.HGR || format == Format.ORLIB_RAIL || isPace(lines.stream())) {
      return true;
    } else if (format == Format.MATRIX || format == Format.LIST) {
      return (listed || format == Format.MATRIX)
          && lines.size() > (input.has(Flag.NO_HEADER) ? 0 : 1);
    }
    // A header alone does not show how the rows below it are split.
    return listed
        && !lines.isEmpty()
        && (lines.size() > 1
            || !Character.isLetter(lines.get(0).charAt(0))
            || Arrays.stream(lines.get(0).split("[,;|\t ]"))
                .noneMatch(word -> ColumnName.isKnown(word) && !input.isListed(word)));
  }

  private static boolean isPace(Stream<String> lines) {
    return lines
        .dropWhile(NumberReader::isPaceComment)
        .limit(1)
        .anyMatch(line -> PACE.matcher(line).matches());
  }

  private static @Nullable Format selfEvident(InputFile input, Sample sample) {
    String data = sample.data();
    String start = data.substring(0, Math.min(data.length(), 20)).toLowerCase(Locale.ROOT);
    if (start.startsWith("{")) {
      return JsonShape.of(input, data).kind() == JsonShape.Kind.HIF ? Format.HIF : Format.JSONL;
    } else if (start.startsWith("[") || input.hasExtension("json|jsonl|ndjson")) {
      return Format.JSONL;
    } else if (start.startsWith("<?xml") || start.startsWith("<!doctype")) {
      throw input.fault("is XML or a web page, not a file of edges");
    } else if (start.matches("(?s)@relation\\s.*")) {
      throw input.fault("is in Weka's ARFF format, which is not read; save it from Weka as CSV");
    } else if (start.matches("(?s)@(converted_from_|item=).*")) {
      throw input
          .fault("is an SPMF file, whose lines that start with @ are not edges")
          .or(Flag.COMMENTS, "@#%");
    } else if (sample.text().stripLeading().regionMatches(true, 0, "%%MatrixMarket", 0, 14)
        && sample.firstLine() == 1) {
      throw input.fault(
          "is in the Matrix Market format, which is not read; save its entries as CSV under the header edge,node");
    }
    return isPace(sample.texts()) || input.hasExtension("hgr") ? Format.HGR : null;
  }
}
