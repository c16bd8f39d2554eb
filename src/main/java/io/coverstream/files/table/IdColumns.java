package io.coverstream.files.table;

import static io.coverstream.files.text.ColumnName.EDGE;
import static io.coverstream.files.text.ColumnName.ID;
import static io.coverstream.files.text.ColumnName.NODES;
import static io.coverstream.files.text.ColumnName.NOTES;
import static io.coverstream.files.text.ColumnName.OWN;
import static io.coverstream.files.text.ColumnName.PERSON;
import static io.coverstream.files.text.ColumnName.TOTAL;

import io.coverstream.files.text.ColumnName;
import io.coverstream.files.text.Flag;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.Names;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the columns that name a table's rows. With none, a row's position names it. */
final class IdColumns {
  private static final int MAX_CHOICES = 50;

  /** The columns that the user named, if any. */
  final @Nullable List<Column> given;

  private final InputFile input;
  private final Table table;

  IdColumns(InputFile input, Table table) {
    this.input = input;
    this.table = table;
    this.given = table.given(input, Flag.EDGE_COLUMN);
  }

  boolean isGiven(Column column) {
    return given != null && given.contains(column);
  }

  /** Returns the column for rows that are each a whole edge: one that is unique, if any is. */
  List<Column> ofRows(Collection<Column> nodes) {
    if (given != null) {
      return given;
    }
    Set<Column> taken = new HashSet<>(nodes);
    List<Column> rest =
        table.where(
            c ->
                !taken.contains(c)
                    && !c.isBlank()
                    && (table.header == null || c.index < table.header.padded())
                    && !c.is(NOTES, TOTAL));
    Stream<Predicate<Column>> choices =
        Stream.of(
            c -> c.isUnique() && c.is(ID, EDGE),
            c -> c.isUnique() && c.index == 0,
            c -> c.isUnique() && c.is(PERSON),
            c -> c.isUnique() && !c.isNumeric() && c.cells.size() == table.body.size(),
            c -> c.index == 0 || ColumnName.isKnown(c.name));
    return choices.flatMap(choice -> rest.stream().filter(choice)).limit(1).toList();
  }

  /** Returns the choices beside columns of names: those whose headings say so, if any do. */
  List<List<Column>> beside(List<Column> nodes, boolean lists) {
    if (given != null) {
      return Collections.disjoint(given, nodes) ? List.of(given) : List.of();
    }
    List<Column> rest =
        table.where(
            c ->
                !nodes.contains(c)
                    && !c.is(NOTES)
                    && (table.isNamed(c) || c.index == 0 || c.isFull()));
    // Beside single nodes and other columns, an id that no two rows share may only number the rows.
    boolean anyId = lists || input.hasTableFormat() || rest.size() == 1 || table.body.size() < 2;
    Predicate<Column> id = c -> c.is(ID) && (anyId || !c.isUnique());
    Predicate<Column> named = rest.stream().anyMatch(c -> c.is(EDGE)) ? c -> c.is(EDGE) : id;
    Optional<Column> person =
        rest.stream()
            .filter(c -> c.is(PERSON) && (!lists || c.isUnique()))
            .max(Comparator.comparing(c -> c.values().size()));
    if (rest.stream().anyMatch(named)) {
      return rest.stream().filter(named).map(List::of).toList();
    } else if (lists && nodes.size() == 1 && isNamedByPosition(nodes.get(0))) {
      return List.of(List.of());
    } else if (person.isPresent() || lists) {
      return List.of(person.map(List::of).orElseGet(() -> ofRows(nodes)));
    }
    // The ids of pairs repeat, unlike row numbers and timestamps.
    Predicate<Column> able = c -> c.isFull() && !c.isBinary() && !c.isSerial() && !c.isTimestamps();
    return rest.stream()
        .filter(able.or(c -> rest.size() == 1))
        .limit(MAX_CHOICES)
        .map(List::of)
        .toList();
  }

  /** Scripts rely on positions for a list that is singled out by its name, with no id's heading. */
  private boolean isNamedByPosition(Column list) {
    String flag = input.get(Flag.NODE_COLUMN);
    return table.columns.size() == 2
        ? flag != null && !Names.isDigits(flag) && !list.is(NODES)
        : flag != null || list.is(OWN);
  }
}
