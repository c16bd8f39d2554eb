package io.coverstream.files.table;

import static io.coverstream.files.text.ColumnName.EDGE;
import static io.coverstream.files.text.ColumnName.ID;
import static io.coverstream.files.text.ColumnName.NEED;
import static io.coverstream.files.text.ColumnName.NODE;
import static io.coverstream.files.text.ColumnName.NODES;
import static io.coverstream.files.text.ColumnName.NOTES;
import static io.coverstream.files.text.ColumnName.OWN;
import static io.coverstream.files.text.ColumnName.PERSON;

import io.coverstream.files.table.Candidate.Evidence;
import io.coverstream.files.text.ColumnName;
import io.coverstream.files.text.Flag;
import io.coverstream.files.text.Format;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.ListCell;
import io.coverstream.files.text.RowReader;
import io.coverstream.files.text.Sample;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists the readings that fit a table and the user's flags, each with the evidence for it. */
final class Candidates {
  /** Past this many readings, those that nothing speaks for are not listed. */
  private static final int PLENTY = 50;

  private final InputFile input;
  private final Table table;
  private final @Nullable Format format;
  private final @Nullable List<Column> givenIds;
  private final List<Column> marks;
  private final Set<Column> marked;
  private final boolean mostlyMarks;
  private final List<Candidate> found = new ArrayList<>();

  private Candidates(InputFile input, Table table) {
    this.input = input;
    this.table = table;
    // To most people any table is "csv", so that flag chooses none.
    this.format = input.format() == Format.CSV ? null : input.format();
    this.givenIds = table.given(input, Flag.EDGE_COLUMN);
    this.marks = MatrixColumns.marks(table, givenIds == null ? List.of() : givenIds);
    this.marked = new HashSet<>(marks);
    int rest =
        table.where(c -> !c.isBlank()).size()
            - (int) marks.stream().filter(c -> !c.isBlank()).count();
    this.mostlyMarks =
        marks.size() > rest || (rest == 1 && marks.size() == 1 && marks.get(0).isBinary());
  }

  /** Returns the readings, the best supported first. */
  static List<Candidate> of(InputFile input, Table table) {
    Candidates candidates = new Candidates(input, table);
    List<Column> nodes = table.given(input, Flag.NODE_COLUMN);
    if (nodes == null || nodes.isEmpty()) {
      candidates.addAll();
    } else {
      candidates.addGiven(nodes);
    }
    return candidates.found.stream().sorted(Candidate.ORDER).toList();
  }

  private void addGiven(List<Column> nodes) {
    Column node = nodes.get(0);
    boolean matrix = format == Format.MATRIX;
    if (marks.contains(node) && (matrix || (format == null && nodes.size() > 1 && table.grid))) {
      addMatrix(nodes, Evidence.FLAG);
    } else if (!marks.isEmpty()
        && !marks.contains(node)
        && (matrix
            || (format == null
                && givenIds == null
                && mostlyMarks
                && node.isUnique()
                && !node.isList()))) {
      found.add(new Candidate(Format.MATRIX, nodes, marks, true, Evidence.FLAG));
    } else {
      addNames(nodes, Evidence.FLAG);
    }
  }

  private void addAll() {
    if (format == Format.MATRIX) {
      addMatrix(marks, Evidence.FLAG);
      return;
    }
    List<Column> run = table.where(c -> c.is(ColumnName.NUMBERED));
    List<Column> shared = table.where(c -> c.index > 0 && !c.isBinary() && table.shared(c) >= 0.5);
    if (format != Format.PAIRS
        && table.isNumberedRun(run)
        && (format != null || !marked.containsAll(run) || !table.grid)) {
      addNames(run, Evidence.SHAPE);
      return;
    } else if (format == Format.LIST && table.header == null && table.columns.size() > 2) {
      addNames(Sample.after(table.columns, 0), Evidence.FLAG);
    } else if (format != Format.PAIRS && shared.size() > 1 && !table.grid) {
      addNames(shared, Evidence.NONE);
    }
    boolean named = false;
    boolean grid = mostlyMarks && table.grid;
    for (Column column : table.where(c -> givenIds == null || !givenIds.contains(c))) {
      Evidence evidence = evidence(column);
      named |= evidence == Evidence.HEADING;
      boolean possible =
          found.size() < PLENTY
              && column.isFull()
              && !column.isBinary()
              && !(grid && marked.contains(column));
      if (evidence != Evidence.NONE
          || (possible
              && (!column.isUnique()
                  || column.index == table.columns.size() - 1
                  || !Lists.separators(column.values()).isEmpty()))) {
        addNames(List.of(column), evidence);
      }
    }
    if (format == null) {
      addMatrix(
          marks,
          !hasScale()
              ? Evidence.NONE
              : mostlyMarks && !named
                  ? Evidence.SHAPE
                  : marks.size() > 1 ? Evidence.CELLS : Evidence.NONE);
    }
  }

  /** Returns what speaks for a column as the one that holds the nodes' names. */
  private Evidence evidence(Column column) {
    if (column.is(NODE, NODES) && !isOtherwise(column)) {
      return Evidence.HEADING;
    } else if (table.columns.size() == 2
        && (format != null
            ? givenIds != null || column.index == 1
            : givenIds != null && !column.isBinary())) {
      return Evidence.CELLS;
    }
    boolean suits =
        !marked.contains(column)
            && !column.is(NOTES)
            && (column.isList() || (column.is(NEED) && !column.isUnique() && !column.isBlank()));
    return suits ? Evidence.CELLS : Evidence.NONE;
  }

  /** "Skill" may head the levels or the rows of a matrix; beside a role, a member is a person. */
  private boolean isOtherwise(Column column) {
    List<Column> keys = table.where(c -> !c.equals(column) && c.is(EDGE, ID, PERSON));
    if (marked.contains(column)) {
      return mostlyMarks
          && table.columns.size() > 2
          && table.grid
          && (column.isBinary() || (!column.is(OWN) && keys.stream().allMatch(Column::isUnique)));
    }
    boolean rows =
        keys.isEmpty()
            && !column.isList()
            && (mostlyMarks || (column.index == 0 && column.isUnique() && !column.is(NODES)));
    return rows
        || (column.is(PERSON)
            && keys.stream().noneMatch(c -> c.is(EDGE))
            && !table.where(c -> c.is(NODE, NODES, NEED) && !c.is(PERSON)).isEmpty());
  }

  /** Numbers are levels or quantities only if their rows have names, and some of them are zero. */
  private boolean hasScale() {
    List<Column> ids = givenIds != null ? givenIds : MatrixColumns.ids(table, marks);
    boolean asked = input.has(Flag.MIN_LEVEL) || input.has(Flag.MARKS);
    return marks.stream().allMatch(c -> c.isBinary() || !c.isNumeric())
        || (!ids.isEmpty()
            && ids.get(0).novelty() > 0.6
            && (asked || table.grid || Sample.share(marks, Column::hasOff) >= 0.5));
  }

  private void addMatrix(List<Column> nodes, Evidence evidence) {
    if (!nodes.isEmpty()) {
      List<Column> ids = givenIds != null ? givenIds : MatrixColumns.ids(table, nodes);
      addBothWays(new Candidate(Format.MATRIX, ids, nodes, false, evidence));
    }
  }

  /** Adds a reading of rows as edges, and as nodes too if the heading of their names says so. */
  private void addBothWays(Candidate rows) {
    boolean matrix = rows.format() == Format.MATRIX;
    if (rows.ids().isEmpty()
        || givenIds != null
        || input.has(Flag.TRANSPOSE)
        || (!matrix && (input.has(Flag.NODE_COLUMN) || rows.nodes().get(0).is(NODES)))) {
      found.add(rows);
      return;
    }
    Column id = rows.ids().get(0);
    if (!(matrix && id.is(NODE) && !id.is(PERSON))) {
      found.add(rows);
    }
    // A rota has a row for each day; the dates of a form's answers stand beside a name.
    boolean days =
        id.share(CellType.DATE::equals) >= 0.75
            && !id.is(EDGE, ID)
            && table.where(c -> c.is(PERSON)).isEmpty();
    found.add(
        rows.turned(
            id.is(NODE, NODES, NEED) || (matrix && days) ? rows.evidence() : Evidence.NONE));
  }

  /** Adds the readings in which these columns hold the names of nodes: as lists, or as pairs. */
  private void addNames(List<Column> nodes, Evidence evidence) {
    Column node = nodes.get(0);
    boolean punctuated =
        !Lists.separators(node.values()).isEmpty()
            || node.values().stream().anyMatch(ListCell::isBracketed);
    boolean split = punctuated || Lists.mobility(node.values(), RowReader.WORDS) >= Lists.MOBILE;
    boolean phrases =
        !split && !node.is(OWN) && node.values().stream().anyMatch(cell -> cell.contains(" "));
    boolean sure =
        format == Format.LIST
            || (format == null
                && (input.has(Flag.LIST_SEPARATOR)
                    || nodes.size() > 1
                    || (table.overflows(node)
                        && node.is(NODES, NEED)
                        && Sample.share(table.body, row -> row.width() > node.index + 1) > 0.1)));
    boolean only =
        evidence == Evidence.FLAG
            && givenIds == null
            && table.columns.size() > 2
            && table.where(c -> c.is(EDGE, ID)).isEmpty();
    boolean lists =
        sure
            || (format == null
                && (node.is(NODES) || (node.isList() && !node.is(NODE)) || (punctuated && only)));
    for (List<Column> ids : ids(nodes, lists)) {
      // A table of lists may repeat a row, but only pairs give one id different nodes.
      boolean regrouped =
          !ids.isEmpty() && table.distinct(ids, nodes) > table.distinct(ids, List.of());
      // Phrases that recur whole are names.
      boolean names =
          phrases && node.values().size() > 2 && node.novelty() < 0.25 && !ids.isEmpty();
      boolean asList =
          sure
              || (!names
                  && format == null
                  && (regrouped ? lists && split : lists || (split && table.body.size() > 1)));
      boolean asPairs =
          !sure
              && !ids.isEmpty()
              && (!asList
                  || (!regrouped
                      && (lists ? phrases : !(punctuated && evidence == Evidence.FLAG))));
      boolean idInDoubt =
          !lists
              && format == null
              && evidence != Evidence.FLAG
              && !ids.isEmpty()
              && givenIds == null
              && !ids.get(0).is(EDGE, ID, PERSON)
              && (ids.get(0).index > node.index || table.shared(node) > 0);
      Evidence support = idInDoubt ? Evidence.NONE : evidence;
      if (asList) {
        addBothWays(new Candidate(Format.LIST, ids, nodes, false, support));
      }
      if (asPairs) {
        found.add(new Candidate(Format.PAIRS, ids, nodes, false, support));
      }
    }
  }

  /** Returns the choices of ids beside these nodes: those whose headings say so, if any do. */
  private List<List<Column>> ids(List<Column> nodes, boolean lists) {
    if (givenIds != null) {
      return Collections.disjoint(givenIds, nodes) ? List.of(givenIds) : List.of();
    }
    List<Column> rest =
        table.where(
            c ->
                !nodes.contains(c)
                    && (!c.name.isEmpty() || c.index == 0 || table.header == null)
                    && !c.is(NOTES));
    Stream<Stream<Column>> choices =
        Stream.of(
            rest.stream().filter(c -> c.is(EDGE)),
            // Beside single nodes, an id that no two rows share may only number the rows.
            rest.stream()
                .filter(
                    c ->
                        c.is(ID)
                            && (lists
                                || rest.size() == 1
                                || !c.isUnique()
                                || format != null
                                || table.body.size() < 2)),
            lists
                ? Stream.of()
                : rest.stream()
                    .filter(c -> c.is(PERSON))
                    .max(Comparator.comparing(c -> c.values().size()))
                    .stream(),
            rest.stream()
                .filter(
                    c ->
                        !lists
                            && (rest.size() == 1 || (c.isFull() && !c.isBinary() && !c.isSerial())))
                .limit(PLENTY));
    // A list that the user or its heading singles out needs no id: its position names it.
    boolean alone =
        nodes.size() == 1
            && rest.size() > 1
            && (input.has(Flag.NODE_COLUMN) || nodes.get(0).is(OWN));
    List<Column> people = rest.stream().filter(c -> c.is(PERSON) && c.isUnique()).limit(1).toList();
    return choices
        .map(choice -> choice.map(List::of).toList())
        .filter(choice -> !choice.isEmpty())
        .findFirst()
        .orElseGet(
            () ->
                List.of(
                    alone
                        ? List.of()
                        : people.isEmpty() ? MatrixColumns.ids(table, nodes) : people));
  }
}
