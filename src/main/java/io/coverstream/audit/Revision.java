package io.coverstream.audit;

/**
 * How far a hypergraph's changes had come when the job wrote an output.
 *
 * @param number how many withdrawals and amendments there had been
 * @param amendmentId the last of those amendments, or an empty string
 */
record Revision(long number, String amendmentId) {
  static final Revision NONE = new Revision(0, "");

  static Revision from(ScratchRow.Reader in) {
    return new Revision(in.number(), in.text());
  }

  ScratchRow toRow() {
    return new ScratchRow().number(number).text(amendmentId);
  }

  Revision orLater(Revision other) {
    return other.number > number ? other : this;
  }
}
