package io.coverstream.stream.state;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.core.engine.Engine;

/**
 * How far a hypergraph had come at some moment.
 *
 * @param time milliseconds since the epoch; 0 before the first edge
 */
public record Totals(long edges, long covers, long minDegree, long time) {
  static final Totals NONE = new Totals(0, 0, 0, 0);

  static Totals of(Engine engine, long time) {
    return new Totals(engine.edges(), engine.covers(), engine.minDegree(), time);
  }

  void writeTo(RowEncoder out) {
    out.varLong(edges).varLong(covers).varLong(minDegree).varLong(time);
  }

  static Totals readFrom(RowDecoder in) {
    return new Totals(in.varLong(), in.varLong(), in.varLong(), in.varLong());
  }
}
