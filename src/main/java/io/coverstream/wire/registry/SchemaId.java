package io.coverstream.wire.registry;

import java.util.UUID;

/** How a record names its writer's schema. */
public sealed interface SchemaId {
  /** The number that one registry gave to the schema. */
  record Serial(int value) implements SchemaId {
    @Override
    public String toString() {
      return "id " + value;
    }
  }

  /** A name that the schema has in every registry. */
  record Guid(UUID value) implements SchemaId {
    @Override
    public String toString() {
      return "GUID " + value;
    }
  }
}
