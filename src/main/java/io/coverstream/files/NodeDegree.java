package io.coverstream.files;

import io.coverstream.files.text.Names;

/** A node of the file, and the number of edges so far that hold it. */
final class NodeDegree {
  final String name;

  /** Its place among the nodes, in the order in which they were met. */
  final int number;

  final long hash;
  long degree;

  /** The position of the last edge that listed it. */
  long lastEdge;

  NodeDegree(String name, int number) {
    this.name = name;
    this.number = number;
    this.hash = Names.hash(name)[0];
  }
}
