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
import io.coverstream.files.text.RowReader;
import io.coverstream.files.text.Sample;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Lists the readings that fit a table and the user's flags, each with the evidence for it. */
final class Candidates {
  /** Past this many readings, those that nothing speaks for are not listed. */
  private static final int PLENTY = 50;

  private static final List<Format> LISTS = List.of(Format.LIST);
  private static final List<Format> PAIRS = List.of(Format.PAIRS);
  private static final List<Format> EITHER = List.of(Format.LIST, Format.PAIRS);

  private final InputFile input;
  private final Table table;
  private final @Nullable Format format;
  private final IdColumns idColumns;
  private final Set<Column> marks;
  private final boolean mostlyMarks;
  private final List<Candidate> found = new ArrayList<>();

  private Candidates(InputFile input, Table table) {
    this.input = input;
    this.table = table;
    // To most people any table is "csv", so that flag chooses none.
    this.format = input.format() == Format.CSV ? null : input.format();
    this.idColumns = new IdColumns(input, table);
    this.marks = MatrixColumns.marks(table, idColumns);
    int rest = table.where(c -> !c.isBlank() && !marks.contains(c)).size();
    this.mostlyMarks =
        marks.size() > rest || (rest == 1 && marks.stream().anyMatch(Column::isBinary));
  }

  /** Returns the readings, the best supported first. */
  static List<Candidate> of(InputFile input, Table table) {
    Candidates candidates = new Candidates(input, table);
    List<Column> nodes = table.given(input, Flag.NODE_COLUMN);
    if (nodes != null && !nodes.isEmpty()) {
      candidates.addGiven(nodes);
    } else if (input.format() == Format.MATRIX) {
      candidates.addMatrix(candidates.marks, Evidence.FLAG);
    } else {
      candidates.addAll();
    }
    return candidates.found.stream().sorted(Candidate.ORDER).toList();
  }

  /** The user's node columns are a matrix's marks, or name its rows, or else hold names. */
  private void addGiven(List<Column> nodes) {
    Column node = nodes.get(0);
    boolean several = format == null && table.grid && nodes.size() > 1;
    boolean labels =
        format == null
            && idColumns.given == null
            && mostlyMarks
            && node.isUnique()
            && !node.isList();
    if (input.has(Flag.COMPOUND_NODES) && format == null) {
      List<Column> ids = idColumns.beside(nodes, true).stream().findFirst().orElse(List.of());
      boolean pairs = !ids.isEmpty() && table.varies(nodes, ids);
      found.add(
          new Candidate(pairs ? Format.PAIRS : Format.LIST, ids, nodes, false, Evidence.FLAG));
    } else if (marks.contains(node) && (format == Format.MATRIX || several)) {
      addMatrix(nodes, Evidence.FLAG);
    } else if (!marks.contains(node) && !marks.isEmpty() && (format == Format.MATRIX || labels)) {
      found.add(new Candidate(Format.MATRIX, nodes, List.copyOf(marks), true, Evidence.FLAG));
    } else if (format != Format.MATRIX) {
      addNames(nodes, Evidence.FLAG);
    }
  }

  private void addAll() {
    if (format != Format.PAIRS) {
      addCellForEachNode();
    }
    for (Column column : table.where(c -> !idColumns.isGiven(c))) {
      Evidence evidence = evidence(column);
      if (evidence != Evidence.NONE || (found.size() < PLENTY && mayHoldNames(column))) {
        addNames(List.of(column), evidence);
      }
    }
    if (format == null) {
      boolean named = found.stream().anyMatch(c -> c.evidence().compareTo(Evidence.HEADING) >= 0);
      Evidence weak = marks.size() > 1 ? Evidence.CELLS : Evidence.NONE;
      addMatrix(marks, !hasScale() ? Evidence.NONE : mostlyMarks && !named ? Evidence.SHAPE : weak);
    }
  }

  /** Adds the reading of columns such as "Item 1, Item 2", or of those that share their values. */
  private void addCellForEachNode() {
    boolean isPandas = !table.afterIndex().isEmpty();
    List<Column> run = isPandas ? table.afterIndex() : table.where(c -> c.is(ColumnName.NUMBERED));
    List<Column> shared = table.where(c -> c.index > 0 && !c.isBinary() && table.shared(c) >= 0.5);
    if ((isPandas || table.isNumberedRun(run))
        && !(format == null && table.isGridFrom(run.get(0).index) && marks.containsAll(run))) {
      addNames(run, Evidence.SHAPE);
    } else if (format == Format.LIST && table.header == null && table.columns.size() > 2) {
      addNames(Sample.after(table.columns, 0), Evidence.FLAG);
    } else if (shared.size() > 1 && !table.grid) {
      addNames(shared, Evidence.NONE);
    }
  }

  /** Returns what speaks for a column as the one that holds the nodes' names. */
  private Evidence evidence(Column column) {
    if (column.is(NODE, NODES) && !meansOtherwise(column)) {
      return Evidence.HEADING;
    } else if (table.columns.size() == 2
        && (format != null || (idColumns.given != null && !column.isBinary()))) {
      return idColumns.given != null || column.index == 1 ? Evidence.CELLS : Evidence.NONE;
    } else if (marks.contains(column) || column.is(NOTES) || column.isBlank()) {
      return Evidence.NONE;
    }
    // Dates are needs only where no column of names could be.
    Predicate<Column> rival =
        c -> mayHoldNames(c) && !c.is(EDGE, ID, PERSON) && !c.isDates() && !c.isNumeric();
    boolean needs =
        column.is(NEED)
            && !column.isUnique()
            && (!column.isDates() || table.where(rival).isEmpty());
    return needs || column.isList() ? Evidence.CELLS : Evidence.NONE;
  }

  private boolean mayHoldNames(Column column) {
    boolean level = mostlyMarks && table.grid && marks.contains(column);
    boolean last = column.index == table.columns.size() - 1;
    boolean key = column.isUnique() && !last && !Lists.isPunctuated(column.values());
    return column.isFull() && !column.isBinary() && !level && !key;
  }

  /** "Skill" may head the levels or the rows of a matrix; beside a role, a member is a person. */
  private boolean meansOtherwise(Column column) {
    List<Column> keys = table.where(c -> !c.equals(column) && c.is(EDGE, ID, PERSON));
    if (column.is(PERSON) && !table.has(EDGE)) {
      return mostlyMarks || !table.where(c -> c.is(NODE, NODES, NEED) && !c.is(PERSON)).isEmpty();
    } else if (marks.contains(column)) {
      boolean pairs =
          !column.isBinary() && (column.is(OWN) || !keys.stream().allMatch(Column::isUnique));
      return mostlyMarks && table.grid && table.columns.size() > 2 && !pairs;
    }
    boolean labels = column.index == 0 && column.isUnique() && !column.is(NODES);
    return keys.isEmpty() && !column.isList() && (mostlyMarks || labels);
  }

  /** Numbers are levels or quantities if some are zero and their rows have names, or many are. */
  private boolean hasScale() {
    List<Column> ids = idColumns.ofRows(marks);
    boolean named = !ids.isEmpty() && ids.get(0).novelty() > 0.6;
    double zeros =
        marks.stream()
            .mapToDouble(c -> Sample.share(table.cells(c), cell -> Marks.weight(cell) == 0))
            .average()
            .orElse(0);
    boolean unnamed =
        ids.isEmpty()
            && !table.has(EDGE, ID, PERSON, NODE)
            && marks.stream().allMatch(Column::hasOff);
    return (named && (zeros > 0.1 || table.grid || Marks.areGiven(input)))
        || (unnamed && zeros >= 0.25)
        || marks.stream().allMatch(c -> c.isBinary() || !c.isNumeric());
  }

  private void addMatrix(Collection<Column> nodes, Evidence evidence) {
    if (!nodes.isEmpty()) {
      List<Column> ids = idColumns.ofRows(nodes);
      addBothWays(new Candidate(Format.MATRIX, ids, List.copyOf(nodes), false, evidence));
    }
  }

  /** Adds a reading of rows as edges, and as nodes too if their names may be those of needs. */
  private void addBothWays(Candidate rows) {
    boolean matrix = rows.format() == Format.MATRIX;
    boolean settled = !matrix && (input.has(Flag.NODE_COLUMN) || rows.nodes().get(0).is(NODES));
    if (settled || rows.ids().isEmpty() || idColumns.given != null || input.has(Flag.TRANSPOSE)) {
      found.add(rows);
      return;
    }
    Column id = rows.ids().get(0);
    if (format == Format.MATRIX) {
      // Scripts rely on this flag alone, so it must leave no choice open.
      found.add(id.is(NODE) && !id.is(PERSON) ? rows.turned(rows.evidence()) : rows);
      return;
    } else if (!(matrix && id.is(NODE) && !id.is(PERSON))) {
      found.add(rows);
    }
    // A rota has a row for each day; the dates of a form's answers stand beside a name.
    boolean stamped =
        id.isTimestamps() && table.where(c -> c.isUnique() && !marks.contains(c)).size() > 1;
    boolean days =
        matrix
            && id.share(CellType.DATE::equals) >= 0.75
            && !table.has(EDGE, ID, PERSON)
            && !stamped;
    boolean needs = id.is(NODE, NODES, NEED) && !(matrix && id.is(PERSON));
    found.add(rows.turned(days || needs ? rows.evidence() : Evidence.NONE));
  }

  /** Adds the readings in which these columns hold the names of nodes: as lists, or as pairs. */
  private void addNames(List<Column> nodes, Evidence evidence) {
    Column node = nodes.get(0);
    boolean lists = format == null ? looksLikeLists(nodes) : format == Format.LIST;
    for (List<Column> ids : idColumns.beside(nodes, lists)) {
      // With no heading or flag to say which is which, ids come first and are never nodes too.
      boolean guessed =
          !lists && !input.isCalledTable() && !ids.isEmpty() && !ids.get(0).is(EDGE, ID, PERSON);
      boolean odd = guessed && (ids.get(0).index > node.index || table.shared(node) > 0);
      for (Format kind : format == null ? formats(ids, nodes, lists) : List.of(format)) {
        Candidate reading = new Candidate(kind, ids, nodes, false, odd ? Evidence.NONE : evidence);
        if (kind == Format.LIST) {
          addBothWays(reading);
        } else if (!ids.isEmpty()) {
          found.add(reading);
        }
      }
    }
  }

  private boolean looksLikeLists(List<Column> nodes) {
    Column node = nodes.get(0);
    boolean alone =
        input.has(Flag.NODE_COLUMN)
            && table.columns.size() > 2
            && idColumns.given == null
            && !table.has(EDGE, ID);
    return areSeveral(nodes)
        || node.is(NODES)
        || (node.isList() && !node.is(NODE))
        || (alone && Lists.isPunctuated(node.values()));
  }

  /** Returns whether a row surely names several nodes, in a list or in a cell for each. */
  private boolean areSeveral(List<Column> nodes) {
    Column node = nodes.get(0);
    boolean spills =
        table.overflows(node)
            && node.is(NODES, NEED)
            && Sample.share(table.body, row -> row.width() > node.index + 1) > 0.1;
    return spills || nodes.size() > 1 || input.has(Flag.LIST_SEPARATOR);
  }

  /** Returns whether the cells may be lists, single nodes, or either. */
  private List<Format> formats(List<Column> ids, List<Column> nodes, boolean lists) {
    Column node = nodes.get(0);
    boolean punctuated = Lists.isPunctuated(node.values());
    boolean split = punctuated || Lists.mobility(node.values(), RowReader.WORDS) >= Lists.MOBILE;
    if (areSeveral(nodes)) {
      return LISTS;
    } else if (!ids.isEmpty() && table.varies(nodes, ids)) {
      // A table of lists may repeat a row, but only pairs give one id different nodes.
      return lists && split ? LISTS : PAIRS;
    } else if (split && table.body.size() > 1) {
      return lists || (punctuated && input.has(Flag.NODE_COLUMN)) ? LISTS : EITHER;
    } else if (!lists
        || split
        || node.is(OWN)
        || node.values().stream().noneMatch(cell -> cell.contains(" "))) {
      return lists ? LISTS : PAIRS;
    }
    // Under a plural heading, only phrases that recur whole are surely single names.
    return !ids.isEmpty() && node.values().size() > 2 && node.novelty() < 0.25 ? PAIRS : EITHER;
  }
}
