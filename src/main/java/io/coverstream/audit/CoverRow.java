package io.coverstream.audit;

import io.coverstream.wire.headers.RecordPosition;
import java.util.List;

/** One record of a cover's announcement. */
record CoverRow(
    long color,
    long ordinal,
    long sequence,
    long minDegree,
    int part,
    int parts,
    RecordPosition at,
    List<String> edgeIds,
    List<String> missing,
    boolean broken,
    long revision) {

  static CoverRow from(ScratchRow.Reader in) {
    return new CoverRow(
        in.number(),
        in.number(),
        in.number(),
        in.number(),
        in.integer(),
        in.integer(),
        in.position(),
        in.texts(),
        in.texts(),
        in.flag(),
        in.number());
  }

  ScratchRow toRow() {
    ScratchRow row =
        new ScratchRow().number(color).number(ordinal).number(sequence).number(minDegree);
    return row.number(part)
        .number(parts)
        .position(at)
        .texts(edgeIds)
        .texts(missing)
        .flag(broken)
        .number(revision);
  }

  boolean belongsWith(CoverRow other) {
    return color == other.color
        && ordinal == other.ordinal
        && minDegree == other.minDegree
        && broken == other.broken
        && parts == other.parts;
  }

  @Override
  public String toString() {
    return "the cover of color " + color + " (sequence " + sequence + ", at " + at + ")";
  }
}
