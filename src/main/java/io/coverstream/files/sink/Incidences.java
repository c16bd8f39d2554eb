package io.coverstream.files.sink;

import io.coverstream.core.names.Limits;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Gathers (edge, node) pairs that come in any order into edges, in the order of their first pairs.
 * Each edge is a linked list off the heap, which holds only the nodes' names.
 */
public final class Incidences implements AutoCloseable {
  private static final int NODE_BITS = Integer.SIZE - Integer.numberOfLeadingZeros(Limits.NODES);

  private final InputFile input;
  private final Map<String, Integer> nodeNumbers = new HashMap<>();
  private final List<String> nodeNames = new ArrayList<>();
  private final IdTable edgeNumbers = new IdTable();
  private final IdTable likenesses = new IdTable();
  private final Spool edgeIds = new Spool();
  private final LongStore lastLinks = new LongStore();
  private final LongStore links = new LongStore();
  private long edges;
  private long linkCount;
  private boolean notedLookalike;

  public Incidences(InputFile input) {
    this.input = input;
  }

  /** Returns the number, from 0, of the edge with this id, which is added if it is new. */
  public long edge(String id, long line) {
    long known = edgeNumbers.putIfAbsent(id, edges);
    if (known != IdTable.ABSENT) {
      return known;
    }
    if (!notedLookalike && likenesses.putIfAbsent(Names.likeness(id), 0) != IdTable.ABSENT) {
      notedLookalike = true;
      input.note(
          "Ids that look alike are different edges, such as '{}' on line {} and an earlier one.",
          id,
          line);
    }
    return append(id, line);
  }

  /** Adds an edge that has no id. */
  public void addUnnamed(long line) {
    append("", line);
  }

  private long append(String id, long line) {
    edgeIds.write(id);
    edgeIds.write(line);
    return edges++;
  }

  public void add(long edge, String node, long line) {
    Integer number = nodeNumbers.get(node);
    if (number == null) {
      input.checkNodeCount(nodeNames.size() + 1, line);
      number = nodeNames.size();
      nodeNumbers.put(node, number);
      nodeNames.add(node);
    }
    links.set(++linkCount, lastLinks.get(edge) << NODE_BITS | number);
    lastLinks.set(edge, linkCount);
  }

  public void sendTo(EdgeSink sink) {
    Spool.Cursor ids = edgeIds.read();
    for (long edge = 0; edge < edges; edge++) {
      String id = ids.text();
      long line = ids.number();
      List<String> nodes = new ArrayList<>();
      for (long link = lastLinks.get(edge); link != 0; link = links.get(link) >>> NODE_BITS) {
        input.checkEdgeSize(nodes.size() + 1, line);
        nodes.add(nodeNames.get((int) (links.get(link) & ((1 << NODE_BITS) - 1))));
      }
      Collections.reverse(nodes);
      sink.edge(id.isEmpty() ? null : id, nodes, line);
    }
  }

  @Override
  public void close() {
    edgeNumbers.close();
    likenesses.close();
    edgeIds.close();
    lastLinks.close();
    links.close();
  }
}
