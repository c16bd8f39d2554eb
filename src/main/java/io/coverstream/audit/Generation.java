package io.coverstream.audit;

import io.coverstream.core.names.Text;
import io.coverstream.wire.headers.RecordPosition;

/**
 * One use of a hypergraph's id, from the definition that opened it to its close.
 *
 * @param number stands for it in the scratch store's keys
 * @param time that of one of its outputs
 */
record Generation(int number, String hypergraph, RecordPosition definition, long time) {
  /** Returns numbers that sort the outputs of all generations of an id as they were written. */
  long[] order(long revision, long sequence) {
    return new long[] {time, definition.offset(), revision, sequence};
  }

  ScratchRow key(ScratchStore.Table table) {
    return table.key().number(number);
  }

  @Override
  public String toString() {
    return "hypergraph " + Text.quote(hypergraph) + " (opened at " + definition + ")";
  }
}
