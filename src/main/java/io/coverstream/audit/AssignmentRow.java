package io.coverstream.audit;

import io.coverstream.core.names.Text;
import io.coverstream.wire.headers.RecordPosition;

/**
 * An assignment.
 *
 * @param at its own position
 * @param source its edge's position
 */
record AssignmentRow(
    String edgeId,
    long sequence,
    long color,
    int newNodes,
    int missingNodes,
    boolean duplicate,
    long time,
    RecordPosition at,
    RecordPosition source,
    Revision revision) {

  static AssignmentRow from(ScratchRow.Reader in) {
    return new AssignmentRow(
        in.text(),
        in.number(),
        in.number(),
        in.integer(),
        in.integer(),
        in.flag(),
        in.number(),
        in.position(),
        in.position(),
        Revision.from(in));
  }

  ScratchRow toRow() {
    ScratchRow row = new ScratchRow().text(edgeId).number(sequence).number(color);
    row.number(newNodes).number(missingNodes).flag(duplicate);
    return row.number(time).position(at).position(source).append(revision.toRow());
  }

  boolean saysTheSameAs(AssignmentRow other) {
    return edgeId.equals(other.edgeId)
        && sequence == other.sequence
        && color == other.color
        && newNodes == other.newNodes
        && missingNodes == other.missingNodes;
  }

  @Override
  public String toString() {
    return "edge " + Text.quote(edgeId) + " (sequence " + sequence + ", at " + at + ")";
  }
}
