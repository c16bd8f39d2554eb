package io.coverstream.files.table;

import io.coverstream.files.text.Flag;
import io.coverstream.files.text.Format;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * One way to read a table's columns.
 *
 * @param format pairs, list or matrix
 * @param ids the columns that name a row; with none, its position does
 * @param nodes the columns that hold nodes, or in a matrix are nodes
 * @param transposed whether each row is a node
 */
record Candidate(
    Format format, List<Column> ids, List<Column> nodes, boolean transposed, Evidence evidence) {
  /** What speaks for a reading, the weakest first. */
  enum Evidence {
    /** The table only allows it. It is offered, and never taken unasked. */
    NONE,
    /** The cells of one or two columns suit it. */
    CELLS,
    /** A heading says that its column holds nodes. */
    HEADING,
    /** Most columns suit it. */
    SHAPE,
    FLAG
  }

  /** The best supported first; then names before numbers and dates, as nodes and as ids. */
  static final Comparator<Candidate> ORDER =
      Comparator.comparing(Candidate::evidence)
          .thenComparing(c -> c.nodes.get(0).share(CellType.TEXT::equals))
          .thenComparing(c -> c.ids.stream().noneMatch(Column::isDates))
          .thenComparing(c -> c.ids.stream().allMatch(id -> id.index < c.nodes.get(0).index))
          .reversed();

  Candidate turned(Evidence support) {
    return new Candidate(format, ids, nodes, true, support);
  }

  /** Returns the flags that choose it. */
  Map<Flag, String> flags(Table table) {
    Map<Flag, String> flags = new EnumMap<>(Flag.class);
    flags.put(Flag.FORMAT, format.toString());
    flags.put(Flag.EDGE_COLUMN, table.spell(ids));
    flags.compute(
        Flag.NODE_COLUMN, (flag, none) -> format == Format.MATRIX ? null : table.spell(nodes));
    flags.compute(Flag.TRANSPOSE, (flag, none) -> transposed ? "" : null);
    flags.compute(Flag.NO_HEADER, (flag, none) -> table.header == null ? "" : null);
    return flags;
  }
}
