package io.coverstream.wire;

import java.util.Locale;

/** Why a record became a dead letter. The codes are part of the public contract. */
public enum Reason {
  /** The key is null or empty. */
  MISSING_KEY,
  /** An edge has a null value. */
  MISSING_VALUE,
  /** The value has no schema id. */
  NOT_AVRO,
  /** The registry does not know the value's schema id. */
  UNKNOWN_SCHEMA,
  /** The value's schema is not one that this topic's record type can read. */
  WRONG_TYPE,
  /** The value is truncated, or does not follow its schema. */
  MALFORMED,
  /** The key or a string in the value is not UTF-8. */
  INVALID_UTF8,
  /** A name, an edge or a hypergraph is past one of the limits. */
  TOO_LARGE,
  /** A definition makes no sense. */
  INVALID_DEFINITION,
  /** The hypergraph is open with another definition. */
  CONFLICTING_DEFINITION,
  /** An edge has no nodes, or none that are known. */
  EMPTY_EDGE,
  /** An edge names a node that the definition lacks. */
  UNKNOWN_NODE,
  /** An edge's id was used before with other nodes. */
  CONFLICTING_EDGE,
  /** An edge waited too long for its definition. */
  UNDEFINED_HYPERGRAPH,
  /** An edge has no definition yet, and there is no room for it to wait. */
  WAITING_FULL,
  /** A change has no id or an unknown kind, or makes no sense for its hypergraph. */
  INVALID_CHANGE,
  /** Not a record: some of an input's records were gone before the job could read them. */
  INPUT_LOST,
  /** Not a record: an input topic was deleted and created again, so its offsets start anew. */
  INPUT_REPLACED,
  /** A withdrawal names an edge that was never colored, or whose id is forgotten. */
  UNKNOWN_EDGE,
  /** A withdrawal is for a hypergraph that was defined without withdrawals. */
  WITHDRAWALS_DISABLED;

  /** Returns the code that goes in the header, such as {@code unknown-node}. */
  public String code() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
