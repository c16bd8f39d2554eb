package io.coverstream.files;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Numbers the nodes in the order they are met, and counts their degrees. */
final class NodeTable {
  /** A node's row. {@code lastEdge} shows whether the present edge has listed it already. */
  static final class Node {
    final String name;
    final int number;
    final long hash;
    long degree;
    long lastEdge;

    private Node(String name, int number) {
      this.name = name;
      this.number = number;
      this.hash = Names.hash(name)[0];
    }
  }

  private final Map<String, Node> byName = new HashMap<>();
  private final List<Node> all = new ArrayList<>();

  @Nullable Node find(String name) {
    return byName.get(name);
  }

  Node add(String name) {
    Node node = new Node(name, all.size());
    byName.put(name, node);
    all.add(node);
    return node;
  }

  List<Node> all() {
    return all;
  }
}
