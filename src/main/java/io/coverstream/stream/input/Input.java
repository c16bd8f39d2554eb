package io.coverstream.stream.input;

import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;

/** A decoded input record. */
public sealed interface Input permits Input.Edge, Input.Define, Input.Tombstone, CheckedChange {
  record Edge(Hyperedge record) implements Input {}

  record Define(Hypergraph record) implements Input {}

  /** A bare tombstone. One that is a part of a change is a {@link CheckedChange}. */
  record Tombstone() implements Input {}
}
