package io.coverstream.audit;

import io.coverstream.core.names.Text;
import io.coverstream.wire.headers.RecordPosition;

/**
 * One use of a hypergraph's id, from the definition that opened it to its close.
 *
 * @param number stands for it in the scratch store's keys
 */
record Generation(int number, String hypergraph, RecordPosition definition) {
  ScratchRow key(ScratchStore.Table table) {
    return table.key().number(number);
  }

  @Override
  public String toString() {
    return "hypergraph " + Text.quote(hypergraph) + " (opened at " + definition + ")";
  }
}
