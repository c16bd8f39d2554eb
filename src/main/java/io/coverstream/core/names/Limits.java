package io.coverstream.core.names;

/** The sizes past which input is refused. They may rise in a later release, and never fall. */
public final class Limits {
  /** Nodes in one hypergraph. */
  public static final int NODES = 1_000_000;

  /** Nodes listed in one edge, repeats included. */
  public static final int NODES_PER_EDGE = 100_000;

  /** UTF-8 bytes in a node's name, an edge's id or a hypergraph's id. */
  public static final int NAME_BYTES = 256;

  /** A node's need. The needs of one hypergraph add up to {@link #NODES} at most. */
  public static final int NEED = 1_000;

  /** Nodes that one amendment retires and adds. */
  public static final int NODES_PER_AMENDMENT = 1_000;

  private Limits() {}
}
