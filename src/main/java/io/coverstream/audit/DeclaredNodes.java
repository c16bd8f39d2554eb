package io.coverstream.audit;

import io.coverstream.avro.Hypergraph;
import io.coverstream.core.names.Limits;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** The nodes that a definition declares, numbered from 0. */
final class DeclaredNodes {
  private static final int MOST_DIGITS = 9;

  private final Map<String, Integer> named = new HashMap<>();
  private final int count;
  private final boolean ignoreUnknown;

  DeclaredNodes(ScratchRow.Reader in) {
    in.texts().forEach(name -> named.putIfAbsent(name, named.size()));
    int numbered = in.integer();
    count = named.isEmpty() ? numbered : named.size();
    ignoreUnknown = in.flag();
  }

  static ScratchRow toRow(Hypergraph definition) {
    return new ScratchRow()
        .texts(definition.getNodes())
        .number(Objects.requireNonNullElse(definition.getNodeCount(), 0))
        .flag(definition.getIgnoreUnknownNodes());
  }

  boolean isValid() {
    return count >= 1 && count <= Limits.NODES;
  }

  int count() {
    return count;
  }

  /** Returns an edge's known nodes, or null if the edge must be refused. */
  @Nullable RoaringBitmap of(List<String> names) {
    RoaringBitmap nodes = new RoaringBitmap();
    for (String name : names) {
      int node = named.isEmpty() ? numbered(name) : named.getOrDefault(name, -1);
      if (node >= 0) {
        nodes.add(node);
      } else if (!ignoreUnknown) {
        return null;
      }
    }
    return nodes.isEmpty() ? null : nodes;
  }

  private int numbered(String name) {
    if (name.isEmpty() || name.length() > MOST_DIGITS || name.charAt(0) == '0') {
      return -1;
    }
    for (int i = 0; i < name.length(); i++) {
      if (name.charAt(i) < '0' || name.charAt(i) > '9') {
        return -1;
      }
    }
    int number = Integer.parseInt(name);
    return number <= count ? number - 1 : -1;
  }
}
