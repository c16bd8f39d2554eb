package io.coverstream.audit;

import io.coverstream.wire.Origin;
import java.util.List;

/** One record of a cover's announcement. */
record CoverPart(
    long color,
    long ordinal,
    long sequence,
    long minDegree,
    int part,
    int parts,
    Origin at,
    List<String> edgeIds) {

  static CoverPart from(Row.Reader in) {
    return new CoverPart(
        in.number(),
        in.number(),
        in.number(),
        in.number(),
        in.integer(),
        in.integer(),
        in.position(),
        in.texts());
  }

  Row toRow() {
    Row row = new Row().number(color).number(ordinal).number(sequence).number(minDegree);
    return row.number(part).number(parts).position(at).texts(edgeIds);
  }

  boolean belongsWith(CoverPart other) {
    return color == other.color
        && ordinal == other.ordinal
        && minDegree == other.minDegree
        && parts == other.parts;
  }

  @Override
  public String toString() {
    return "the cover of color " + color + " (sequence " + sequence + ", at " + at + ")";
  }
}
