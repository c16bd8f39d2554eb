package io.coverstream.files;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes what a reader finds. Names and ids arrive checked and normalized. */
interface EdgeSink {
  /** Drops everything, for a trial run. */
  EdgeSink NONE =
      new EdgeSink() {
        @Override
        public void declare(String node, long line) {}

        @Override
        public void declareNumbered(int count) {}

        @Override
        public void edge(@Nullable String id, List<String> nodes, long line) {}
      };

  /** The file says that this node exists, whether or not an edge holds it. */
  void declare(String node, long line);

  /** The file says that its nodes are "1" to {@code count}. */
  void declareNumbered(int count);

  /** The next edge, which may be empty and may list a node twice. */
  void edge(@Nullable String id, List<String> nodes, long line);
}
