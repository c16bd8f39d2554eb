package io.coverstream.audit;

import io.coverstream.core.engine.Text;
import io.coverstream.wire.Origin;

/**
 * One hypergraph, from the definition that opened it to its close.
 *
 * @param number stands for it in the ledger's keys
 */
record Life(int number, String hypergraph, Origin definition) {
  Row key(Ledger.Table table) {
    return table.key().number(number);
  }

  @Override
  public String toString() {
    return "hypergraph " + Text.quote(hypergraph) + " (opened at " + definition + ")";
  }
}
