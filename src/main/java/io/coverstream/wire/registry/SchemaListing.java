package io.coverstream.wire.registry;

import java.util.Set;

/**
 * Every id that a registry held at one moment.
 *
 * @param hasGuids whether {@code ids} holds every GUID as well as every number
 * @param entries how many versions were read to make it
 */
public record SchemaListing(Set<SchemaId> ids, boolean hasGuids, int entries) {
  /** Tells whether the registry surely lacked {@code id}. */
  public boolean rulesOut(SchemaId id) {
    return (hasGuids || id instanceof SchemaId.Serial) && !ids.contains(id);
  }
}
