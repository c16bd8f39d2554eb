package io.coverstream.core.names;

/** The sizes past which input is refused. They may rise in a later release, and never fall. */
public final class Limits {
  /** Nodes in one hypergraph. */
  public static final int NODES = 1_000_000;

  /** Nodes listed in one edge, repeats included. */
  public static final int NODES_PER_EDGE = 100_000;

  /** UTF-8 bytes in a node's name, an edge's id or a hypergraph's id. */
  public static final int NAME_BYTES = 256;

  private Limits() {}
}
