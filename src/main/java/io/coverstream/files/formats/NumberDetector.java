package io.coverstream.files.formats;

import io.coverstream.files.text.Flag;
import io.coverstream.files.text.Format;
import io.coverstream.files.text.InputException;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.LineReader;
import io.coverstream.files.text.Names;
import io.coverstream.files.text.Row;
import io.coverstream.files.text.Sample;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Tells hMETIS and OR-Library files from plain lines of numbers, by trying to read them so. */
public final class NumberDetector {
  /** A file this long does not fit one of the formats by chance. */
  private static final int CONVINCING_ROWS = 50;

  /** A file shorter than this often does: the triangle "2 3", "1 2", "1 3" is valid hMETIS. */
  private static final int DOUBTFUL_ROWS = 5;

  private enum Fit {
    NO,
    /** Nothing is wrong up to where the sample ends. */
    SO_FAR,
    EXACT
  }

  private NumberDetector() {}

  public static Format detect(InputFile input, Sample sample, List<Row> rows) {
    if (rows.size() < 2 || rows.get(0).width() < 2 || rows.get(0).width() > 3) {
      return Format.LINES;
    }
    List<Row> body = Sample.after(rows, 0);
    boolean counted =
        Sample.nearlyAll(
            body, row -> row.width() > 2 && row.cell(1).equals(Integer.toString(row.width() - 2)));
    if (counted && rows.get(0).width() == 2 && body.size() >= DOUBTFUL_ROWS) {
      return Format.ORLIB_RAIL;
    }
    Map<Format, Fit> fits = new EnumMap<>(Format.class);
    Stream.of(Format.HGR, Format.ORLIB, Format.ORLIB_RAIL)
        .forEach(f -> fits.put(f, fit(sample, f)));
    List<Format> exact = fits.keySet().stream().filter(f -> fits.get(f) == Fit.EXACT).toList();
    Fit hgr = fits.get(Format.HGR);
    // An edge seldom lists a node twice, but a row of costs nearly always repeats one.
    boolean costs =
        body.stream().limit(4).filter(row -> row.width() >= 8 && row.hasRepeats()).count() >= 2;
    if (fits.get(Format.ORLIB) != Fit.NO && costs) {
      return Format.ORLIB;
    }
    boolean hmetisComment = sample.leadingComment().startsWith("%");
    boolean full = !sample.whole() && sample.text().length() >= Sample.CHARS;
    if ((hgr == Fit.SO_FAR && full) || (hgr == Fit.EXACT && hmetisComment)) {
      return Format.HGR;
    } else if (exact.size() == 1 && rows.size() >= CONVINCING_ROWS) {
      return exact.get(0);
    }
    String first = Names.trim(rows.get(0).text());
    if (!exact.isEmpty() && rows.size() >= DOUBTFUL_ROWS) {
      throw input
          .fault(rows.get(0).line(), "'{}' may be a header or an edge", first)
          .or(Flag.FORMAT, exact.toArray())
          .or(Flag.FORMAT, Format.LINES);
    } else if (!exact.isEmpty()
        || (hgr == Fit.SO_FAR && (hmetisComment || rows.size() >= CONVINCING_ROWS))) {
      Format other = exact.isEmpty() ? Format.HGR : exact.get(0);
      input.doubt(
          List.of(Map.of(Flag.FORMAT, other.toString())),
          "Took '{}' for an edge, but it may be a header.",
          first);
    }
    return Format.LINES;
  }

  private static Fit fit(Sample sample, Format format) {
    LineReader lines = sample.lines();
    try {
      new NumberReader(sample.input().trial(Map.of()), lines, (id, nodes, line) -> {}).read(format);
      return sample.whole() ? Fit.EXACT : Fit.SO_FAR;
    } catch (InputException e) {
      return lines.ended() ? Fit.SO_FAR : Fit.NO;
    }
  }
}
