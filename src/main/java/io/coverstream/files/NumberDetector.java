package io.coverstream.files;

import io.coverstream.core.names.Text;
import io.coverstream.files.Sample.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Tells hMETIS and OR-Library files from plain lines of numbers, by trying to read them so. */
final class NumberDetector {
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

  static Format detect(Reading reading, Sample sample) {
    List<Row> rows = sample.rows(RowReader.WORDS);
    if (rows.size() < 2 || rows.get(0).width() < 2 || rows.get(0).width() > 3) {
      return Format.LINES;
    }
    List<Row> body = Sample.after(rows, 0);
    boolean counted =
        Sample.most(
            body, row -> row.width() > 2 && row.cell(1).equals(Integer.toString(row.width() - 2)));
    if (counted && rows.get(0).width() == 2 && body.size() >= DOUBTFUL_ROWS) {
      return Format.ORLIB_RAIL;
    }
    List<Format> exact = new ArrayList<>();
    Fit orlib = Fit.NO;
    Fit hgr = Fit.NO;
    for (Format format : List.of(Format.HGR, Format.ORLIB, Format.ORLIB_RAIL)) {
      Fit fit = fit(reading, sample, format);
      orlib = format == Format.ORLIB ? fit : orlib;
      hgr = format == Format.HGR ? fit : hgr;
      if (fit == Fit.EXACT) {
        exact.add(format);
      }
    }
    // An edge seldom lists a node twice, but a row of costs nearly always repeats one.
    boolean costs =
        body.stream().limit(4).filter(row -> row.width() >= 8 && row.hasRepeats()).count() >= 2;
    if (orlib != Fit.NO && costs) {
      return Format.ORLIB;
    }
    boolean hmetisComment = sample.leadingComment().startsWith("%");
    if ((hgr == Fit.SO_FAR && sample.isFull()) || (hgr == Fit.EXACT && hmetisComment)) {
      return Format.HGR;
    } else if (exact.size() == 1 && rows.size() >= CONVINCING_ROWS) {
      return exact.get(0);
    }
    String first = Text.quote(Names.trim(rows.get(0).text()));
    if (!exact.isEmpty()) {
      String flags = exact.stream().map(f -> "--format " + f).collect(Collectors.joining(" or "));
      if (rows.size() >= DOUBTFUL_ROWS) {
        throw reading.fault(
            rows.get(0).line(),
            first + " may be a header or an edge; pass " + flags + ", or --format lines");
      }
      reading.note("Took " + first + " for an edge. If it is a header, pass " + flags + ".");
    } else if (hgr == Fit.SO_FAR && (hmetisComment || rows.size() >= CONVINCING_ROWS)) {
      reading.note("Took " + first + " for an edge. If it is a header, pass --format hgr.");
    }
    return Format.LINES;
  }

  private static Fit fit(Reading reading, Sample sample, Format format) {
    LineReader lines = sample.lines();
    try {
      new NumberReader(reading.trial(), lines, EdgeSink.NONE).read(format);
      return sample.isWhole() ? Fit.EXACT : Fit.SO_FAR;
    } catch (InputException e) {
      return lines.ended() ? Fit.SO_FAR : Fit.NO;
    }
  }
}
