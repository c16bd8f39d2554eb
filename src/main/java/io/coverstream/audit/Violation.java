package io.coverstream.audit;

import java.util.Locale;

/** The ways in which the output can break a promise. */
enum Violation {
  /** An output topic holds a record that the job cannot have written. */
  FOREIGN_RECORD,
  /** The job has read an edge, and has neither colored it, refused it nor kept it waiting. */
  LOST_EDGE,
  /** One input record has two answers, or one remembered id has two assignments. */
  COLORED_TWICE,
  /** An assignment answers no edge, another edge, or one that had to be refused. */
  WRONG_EDGE,
  /** A hypergraph was opened by something that does not define it, or twice with no close. */
  WRONG_DEFINITION,
  /** A withdrawal is answered that was not asked for, or of an edge that is not in that color. */
  WRONG_WITHDRAWAL,
  SEQUENCE_GAP,
  SEQUENCE_REPEATED,
  /** Edges of one partition were colored in another order than they came. */
  OUT_OF_ORDER,
  /** An assignment marked as a duplicate does not repeat the first one. */
  WRONG_DUPLICATE,
  /** A recount disagrees with a color, newNodes, missingNodes, an ordinal or a minimum degree. */
  WRONG_COUNT,
  /** A cover was announced that was not completed then, or that lists other edges. */
  FALSE_COVER,
  /** A cover lists an edge of another color. */
  OVERLAPPING_COVERS,
  /** A cover has a part too many or too few. */
  WRONG_PARTS,
  UNANNOUNCED_COVER,
  /** A row of the table of members or of groups contradicts the other outputs. */
  WRONG_ROW;

  String code() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
