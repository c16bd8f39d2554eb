package io.coverstream.files;

import io.coverstream.files.sink.EdgeSink;
import io.coverstream.files.sink.IdTable;
import io.coverstream.files.text.Flag;
import io.coverstream.files.text.Format;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.Messages;
import io.coverstream.files.text.Names;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * Applies to a reader's edges the rules that the job applies to records: a node counts once in an
 * edge, an id counts once, and an id with two sets of nodes is an error.
 */
final class EdgeValidator implements EdgeSink, AutoCloseable {
  /** Where the edges go. */
  interface Target {
    /** An edge with its known, distinct nodes, of which there may be none. */
    void accept(long position, @Nullable String id, List<NodeDegree> nodes);

    /** Tells of one of the first few duplicates, or of the nodes that are not listed. */
    default void warn(String template, String name) {}
  }

  private final InputFile input;
  private final Target target;
  private final Format format;
  private final boolean nodesGiven;
  private final Map<String, NodeDegree> table = new LinkedHashMap<>();
  private final IdTable ids = new IdTable();
  private final List<NodeDegree> members = new ArrayList<>();
  private final Set<String> strangers = new HashSet<>();
  private final Set<String> strangerExamples = new LinkedHashSet<>();
  private final MessageDigest digest = DigestUtils.getSha256Digest();
  private final ByteBuffer digestInput = ByteBuffer.allocate(3 * Long.BYTES);
  private final Preamble preamble = new Preamble();
  private final List<String> repeatExamples = new ArrayList<>();
  private int numbered;
  private long position;
  private long edgesWithStrangers;
  private long repeats;

  EdgeValidator(InputFile input, Format format, Target target) {
    this.input = input;
    this.format = format;
    this.target = target;
    List<String> given = input.options().nodes();
    this.nodesGiven = given != null;
    if (given != null) {
      given.forEach(name -> node(name, 1));
    }
  }

  private NodeDegree node(String name, long line) {
    NodeDegree node = table.get(name);
    if (node == null) {
      input.checkNodeCount(table.size() + 1, line);
      node = new NodeDegree(name, table.size());
      table.put(name, node);
    }
    return node;
  }

  @Override
  public void declare(String node, long line) {
    if (!nodesGiven) {
      node(node, line);
    }
  }

  @Override
  public void declareNumbered(int count) {
    numbered = nodesGiven ? 0 : count;
  }

  @Override
  public void edge(@Nullable String id, List<String> nodes, long line) {
    input.checkEdgeSize(nodes.size(), line);
    position++;
    long content = gather(nodes, line);
    digestInput
        .clear()
        .putLong(content)
        .putLong(id == null ? 0 : Names.hash(id)[0])
        .putLong(nodes.isEmpty() ? 0 : 1);
    digest.update(digestInput.flip());
    // In JSON Lines, where ids are optional, an edge's position must not be another's id.
    if (!nodes.isEmpty() && (id != null || format == Format.JSONL) && isRepeat(id, content, line)) {
      return;
    }
    members.forEach(member -> member.degree++);
    edgesWithStrangers += strangers.isEmpty() ? 0 : 1;
    preamble.add(members, nodes, line);
    target.accept(position, id, members);
  }

  /** Fills {@code members} and {@code strangers}, and returns a hash of them as a set. */
  private long gather(List<String> nodes, long line) {
    members.clear();
    strangers.clear();
    long content = 0;
    for (String name : nodes) {
      NodeDegree node = nodesGiven ? table.get(name) : node(name, line);
      if (node == null) {
        content += strangers.add(name) ? Names.hash(name)[0] : 0;
        if (strangerExamples.size() <= Messages.EXAMPLES && strangerExamples.add(name)) {
          target.warn("--nodes does not list '{}', so it is left out.", name);
        }
      } else if (node.lastEdge != position) {
        node.lastEdge = position;
        members.add(node);
        content += node.hash;
      }
    }
    return content;
  }

  private boolean isRepeat(@Nullable String id, long content, long line) {
    String name = id == null ? Long.toString(position) : id;
    long value = id == null ? 0 : content >>> 1 | 1;
    long before = ids.putIfAbsent(name, value);
    if (before == IdTable.ABSENT) {
      return false;
    } else if (id == null || before == 0) {
      throw input.fault(
          line, "'{}' is one edge's id and another's position; give every edge an id", name);
    } else if (before != value) {
      throw input
          .fault(line, "the id '{}' was used before, with other nodes", id)
          .or(Flag.EDGE_COLUMN, Flag.NONE);
    } else if (repeats++ <= Messages.EXAMPLES) {
      repeatExamples.add(id);
      target.warn("The edge '{}' is a duplicate, and keeps its color.", id);
    }
    return true;
  }

  /** Returns all nodes met or declared so far. A header's count is only believed from here on. */
  List<NodeDegree> nodes() {
    for (; numbered > 0; numbered--) {
      node(Integer.toString(numbered), 1);
    }
    return List.copyOf(table.values());
  }

  /** Returns how many edges were read, empty ones and repeats included. */
  long positions() {
    return position;
  }

  /** Ends the reading: makes its notes, and returns a digest of the edges as they were read. */
  String finish(boolean guessed) {
    if (repeats > 0) {
      input.note("Skipped {duplicate} (the same id and nodes again): {}.", repeats, repeatExamples);
    }
    if (edgesWithStrangers > 0) {
      input.note(
          "Left nodes that --nodes does not list out of {edge}: {}.",
          edgesWithStrangers,
          strangerExamples);
    }
    if (guessed && (format == Format.LINES || format == Format.CSV)) {
      preamble.check(input, table.values(), position);
    }
    return HexFormat.of().formatHex(digest.digest(), 0, 6);
  }

  @Override
  public void close() {
    ids.close();
  }
}
