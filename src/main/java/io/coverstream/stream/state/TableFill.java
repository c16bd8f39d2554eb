package io.coverstream.stream.state;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.state.waiting.Gate;
import io.coverstream.stream.state.waiting.WaitingQueue;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.WritableStore;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Has each open hypergraph write all its rows, once a table is new or has another format.
 *
 * <p>Its row is a version, the tables' topics and format, and the catalog's key to go on from, if
 * any. There is no row while the tables are off.
 */
public final class TableFill {
  private static final int VERSION = 1;
  private static final int HYPERGRAPHS_PER_STEP = 2_000;
  private static final String OFF = "";

  private final WritableStore state;
  private final WaitingQueue queue;
  private final String tables;
  private byte @Nullable [] next;
  private boolean isSaved;

  TableFill(WritableStore state, WaitingQueue queue, Settings settings) {
    this.state = state;
    this.queue = queue;
    TopicNames topics = settings.topics();
    tables =
        topics.tables().isEmpty()
            ? OFF
            : topics.members() + " " + topics.groups() + " " + settings.connectTables();
    byte[] row = state.get(StoreKeys.tableFill());
    RowDecoder in =
        row == null ? null : RowDecoder.versioned(VERSION, row, "the filling of the tables");
    isSaved = tables.equals(in == null ? OFF : in.text());
    if (!tables.equals(OFF)) {
      next = isSaved && in != null ? in.nullableBytes() : StoreKeys.catalog("");
    }
  }

  /** Call before each record, so that what is opened from now on is not written twice. */
  public void begin() {
    if (!isSaved) {
      step();
    }
  }

  /** Gives some more hypergraphs their turns. */
  void step() {
    if (next != null) {
      List<byte[]> keys = state.keys(StoreKeys.catalog(""), next, HYPERGRAPHS_PER_STEP);
      for (byte[] key : keys) {
        Gate gate = queue.gate(StoreKeys.idIn(key));
        gate.setSweep(new Gate.Sweep(0, 0, true));
        queue.giveTurn(gate);
        queue.save(gate);
      }
      next = keys.size() < HYPERGRAPHS_PER_STEP ? null : StoreKeys.after(keys.get(keys.size() - 1));
    } else if (isSaved) {
      return;
    }
    RowEncoder row = RowEncoder.versioned(VERSION, 64).text(tables).nullableBytes(next);
    state.put(StoreKeys.tableFill(), tables.equals(OFF) ? null : row.toArray());
    isSaved = true;
  }
}
