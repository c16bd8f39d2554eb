package io.coverstream.files.sink;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes what a reader finds. Names and ids arrive checked and normalized. */
public interface EdgeSink {
  /** The next edge, which may be empty and may list a node twice. */
  void edge(@Nullable String id, List<String> nodes, long line);

  /** The file says that this node exists, whether or not an edge holds it. */
  default void declare(String node, long line) {}

  /** The file says that its nodes are "1" to {@code count}. */
  default void declareNumbered(int count) {}
}
