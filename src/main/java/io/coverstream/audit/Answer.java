package io.coverstream.audit;

import io.coverstream.core.engine.Text;
import io.coverstream.wire.Origin;

/**
 * An assignment.
 *
 * @param at its own position
 * @param source its edge's position
 */
record Answer(
    String edgeId,
    long sequence,
    long color,
    int newNodes,
    int missingNodes,
    boolean duplicate,
    long time,
    Origin at,
    Origin source) {

  static Answer from(Row.Reader in) {
    return new Answer(
        in.text(),
        in.number(),
        in.number(),
        in.integer(),
        in.integer(),
        in.flag(),
        in.number(),
        in.position(),
        in.position());
  }

  Row toRow() {
    Row row = new Row().text(edgeId).number(sequence).number(color);
    row.number(newNodes).number(missingNodes).flag(duplicate);
    return row.number(time).position(at).position(source);
  }

  boolean saysTheSameAs(Answer other) {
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
