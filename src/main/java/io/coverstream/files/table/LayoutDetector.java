package io.coverstream.files.table;

import io.coverstream.files.table.Candidate.Evidence;
import io.coverstream.files.table.HeaderDetector.Verdict;
import io.coverstream.files.text.ColumnName;
import io.coverstream.files.text.Flag;
import io.coverstream.files.text.Format;
import io.coverstream.files.text.InputException;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.LineReader;
import io.coverstream.files.text.Names;
import io.coverstream.files.text.Row;
import io.coverstream.files.text.RowReader;
import io.coverstream.files.text.Sample;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Works out the layout of text that is rows of cells, by one rule: list the readings that fit, and
 * take the one with the most evidence. If several have as much, or none has any, stop and offer
 * them all. Baskets are the reading of rows that have no header, unless their columns object.
 */
public final class LayoutDetector {
  private static final int MAX_OFFERED = 6;

  private LayoutDetector() {}

  /** Returns the layout; {@code given} is the separator that the user or the file has named. */
  public static Layout detect(Sample sample, @Nullable Character given) {
    InputFile input = sample.input();
    List<Character> separators = given == null ? Separators.likely(sample) : List.of(given);
    // A single column has no separator, and its cells may hold spaces.
    boolean oneColumn =
        sample
            .texts()
            .limit(1)
            .anyMatch(line -> !line.contains(" ") && HeaderDetector.headsLists(line));
    char separator = !separators.isEmpty() ? separators.get(0) : oneColumn ? ',' : RowReader.WORDS;
    List<Row> rows = sample.rows(separator);
    boolean told = input.isCalledTable();
    if (rows.isEmpty() && (input.has(Flag.EDGE_COLUMN) || input.has(Flag.NODE_COLUMN))) {
      // If there is a first row, this reports why it cannot be split.
      new RowReader(input, sample.lines(), separator).next();
      throw input.fault(sample.whole() ? "holds no edges" : "has no table near its start");
    } else if (rows.isEmpty() || (input.has(Flag.NO_HEADER) && !told)) {
      return BasketDetector.detect(sample, separators, given != null);
    } else if (input.has(Flag.NO_HEADER)) {
      return choose(sample, new Table(separator, null, rows));
    }
    Table table = HeaderDetector.find(sample, separator, rows);
    Verdict verdict = HeaderDetector.verdict(table);
    boolean byName =
        table
                .where(c -> c.name.equals(input.get(Flag.NODE_COLUMN)) && !Names.isDigits(c.name))
                .size()
            == 1;
    if (verdict == Verdict.HEADER || byName || (told && verdict != Verdict.DATA)) {
      Titles.note(input, rows.stream().takeWhile(row -> row.line() < table.line()).toList());
      return choose(sample, table);
    } else if (told) {
      throw input
          .fault(table.line(), "{} does not look like a header", table)
          .or(Flag.NO_HEADER, "");
    } else if (verdict == Verdict.MAYBE_HEADER && input.format() == null) {
      throw offer(input, table, input.fault(table.line(), "{} may be a header or an edge", table));
    }
    return BasketDetector.detect(sample, separators, given != null);
  }

  private static Layout choose(Sample sample, Table table) {
    InputFile input = sample.input();
    if (table.body.isEmpty() && sample.whole()) {
      // Rows that were taken for comments are the likelier fault.
      LineReader below = sample.from(table.line() + 1).lines();
      below.doubtCommentsWith(table.separator, true);
      below.next();
      throw input.fault(table.line(), "{} is a header with no rows, so there are no edges", table);
    }
    String corner = table.columns.get(0).name;
    for (Row row : corner.isEmpty() || !table.grid ? List.<Row>of() : table.body) {
      if (row.cell(0).equals(corner)
          && row.width() > 2
          && !row.hasRepeats()
          && row.cells().stream().noneMatch(table::isShared)) {
        throw input.fault(
            row.line(), "another table begins here; give each a file or a sheet of its own");
      }
    }
    List<Candidate> all = Candidates.of(input, table);
    Evidence best = all.isEmpty() ? Evidence.NONE : all.get(0).evidence();
    if (best == Evidence.NONE) {
      throw offer(
          input,
          table,
          input.fault(table.line(), "cannot tell where the edges and nodes are among {}", table));
    } else if (all.size() > 1 && all.get(1).evidence() == best) {
      throw offer(
          input, table, input.fault(table.line(), "there are several ways to read {}", table));
    }
    TableLayout columns = TableLayout.of(input, table, all.get(0));
    long first = table.header == null ? sample.firstLine() : table.line() + 1;
    // A header may itself run over several lines.
    if (input.sheet() == null && table.header != null) {
      first += String.join("", table.header.cells()).chars().filter(c -> c == '\n').count();
    }
    boolean turned = all.get(0).transposed() || input.has(Flag.TRANSPOSE);
    if (all.get(0).format() == Format.MATRIX
        && !turned
        && !input.has(Flag.EDGE_COLUMN)
        && !input.has(Flag.NODE_COLUMN)
        && !table.has(ColumnName.EDGE, ColumnName.ID, ColumnName.PERSON)) {
      input.doubt(
          List.of(Map.of(Flag.TRANSPOSE, "")),
          "No heading says whether the rows are edges or nodes.");
    }
    return new Layout(
        all.get(0).format(),
        table.separator,
        first,
        turned && all.get(0).format() != Format.PAIRS,
        columns);
  }

  /**
   * Adds to a fault the readings of a table and, if its columns may hold one kind of name, as
   * baskets.
   */
  static InputException offer(InputFile input, Table table, InputException fault) {
    List<Candidate> all = Candidates.of(input, table);
    // Where most columns suit a reading, those that nothing speaks for would only hide it.
    boolean shaped =
        all.stream().anyMatch(c -> c.evidence() == Evidence.SHAPE) && table.header != null;
    InputException offered =
        fault.or(
            all.stream()
                .filter(c -> !shaped || c.evidence() != Evidence.NONE)
                .limit(MAX_OFFERED)
                .map(reading -> reading.flags(table))
                .toList());
    boolean sure = table.header != null && HeaderDetector.verdict(table) == Verdict.HEADER;
    if (table.header == null
        || input.isCalledTable()
        || (sure && table.shared(table.columns.get(0)) < 0.25)) {
      return offered;
    }
    String baskets = (table.separator == RowReader.WORDS ? Format.LINES : Format.CSV).toString();
    return offered.or(
        List.of(
            Map.of(Flag.FORMAT, baskets, Flag.NO_HEADER, "", Flag.SKIP, "" + table.line()),
            Map.of(Flag.NO_HEADER, "")));
  }
}
