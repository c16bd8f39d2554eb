package io.coverstream.stream.state;

import io.coverstream.core.engine.Engine;
import io.coverstream.stream.store.RowDecoder;
import io.coverstream.stream.store.RowEncoder;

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
    out.varying(edges).varying(covers).varying(minDegree).varying(time);
  }

  static Totals readFrom(RowDecoder in) {
    return new Totals(in.varying(), in.varying(), in.varying(), in.varying());
  }
}
