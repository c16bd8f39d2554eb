package io.coverstream.files;

import io.coverstream.core.names.Limits;
import io.coverstream.core.names.Text;
import io.coverstream.files.NodeTable.Node;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Applies to a reader's edges the rules that the job applies to records: a node counts once in an
 * edge, an id counts once, and an id with two sets of nodes is an error.
 */
final class Intake implements EdgeSink, AutoCloseable {
  /** Where the edges go. */
  interface Target {
    /** An edge with its known, distinct nodes, of which there may be none. */
    void accept(long position, @Nullable String id, List<Node> nodes);

    /** An edge whose id and nodes have been seen before. */
    default void repeated(String id) {}

    /** One of the first few nodes that are left out for not being listed. */
    default void unlisted(String node) {}
  }

  private final Reading reading;
  private final Target target;
  private final boolean idsOptional;
  private final boolean nodesGiven;
  private final NodeTable table = new NodeTable();
  private final IdTable ids = new IdTable();
  private final List<Node> members = new ArrayList<>();
  private final Set<String> strangers = new HashSet<>();
  private final Set<String> strangerExamples = new LinkedHashSet<>();
  private final MessageDigest digest = sha256();
  private final ByteBuffer digestInput = ByteBuffer.allocate(3 * Long.BYTES);
  private List<Node> firstEdge = List.of();
  private long firstLine;
  private int numbered;
  private long position;
  private long edgesWithStrangers;
  private long repeats;
  private String firstRepeat = "";

  /** With {@code idsOptional}, an edge's position must not be another edge's id. */
  Intake(Reading reading, boolean idsOptional, Target target) {
    this.reading = reading;
    this.idsOptional = idsOptional;
    this.target = target;
    List<String> given = reading.options().nodes();
    this.nodesGiven = given != null;
    if (given != null) {
      given.forEach(name -> node(name, 1));
    }
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  private Node node(String name, long line) {
    Node known = table.find(name);
    if (known == null && table.all().size() == Limits.NODES) {
      throw reading.tooManyNodes(line);
    }
    return known != null ? known : table.add(name);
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
    if (nodes.size() > Limits.NODES_PER_EDGE) {
      throw reading.edgeTooLarge(line);
    }
    position++;
    long content = gather(nodes, line);
    digestInput
        .clear()
        .putLong(content)
        .putLong(id == null ? 0 : Names.hash(id)[0])
        .putLong(nodes.isEmpty() ? 0 : 1);
    digest.update(digestInput.flip());
    if (!nodes.isEmpty() && (id != null || idsOptional) && isRepeat(id, content, line)) {
      return;
    }
    for (Node member : members) {
      member.degree++;
    }
    edgesWithStrangers += strangers.isEmpty() ? 0 : 1;
    if (position == 1) {
      firstEdge = List.copyOf(members);
      firstLine = line;
    }
    target.accept(position, id, members);
  }

  /** Fills {@code members} and {@code strangers}, and returns a hash of them as a set. */
  private long gather(List<String> nodes, long line) {
    members.clear();
    strangers.clear();
    long content = 0;
    for (String name : nodes) {
      Node node = nodesGiven ? table.find(name) : node(name, line);
      if (node == null) {
        content += strangers.add(name) ? Names.hash(name)[0] : 0;
        if (strangerExamples.size() <= Words.EXAMPLES && strangerExamples.add(name)) {
          target.unlisted(name);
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
      throw reading.fault(
          line,
          Text.quote(name) + " is one edge's id and another's position; give every edge an id");
    } else if (before != value) {
      String remedy = idsOptional ? "" : "; if each row holds one node, pass --format pairs";
      throw reading.fault(
          line, "the id " + Text.quote(id) + " was used before, with other nodes" + remedy);
    }
    firstRepeat = repeats++ == 0 ? id : firstRepeat;
    target.repeated(id);
    return true;
  }

  /** Returns all nodes met or declared so far. A header's count is only believed from here on. */
  List<Node> nodes() {
    for (; numbered > 0; numbered--) {
      node(Integer.toString(numbered), 1);
    }
    return table.all();
  }

  /** Returns how many edges were read, empty ones and repeats included. */
  long positions() {
    return position;
  }

  long repeats() {
    return repeats;
  }

  /** Ends the reading: makes its notes, and returns a digest of the edges as they were read. */
  String finish(boolean headerless) {
    if (repeats > 0) {
      reading.note(
          "Skipped "
              + Words.count(repeats, "duplicate")
              + " (the same id and nodes again): "
              + Words.some(List.of(firstRepeat), repeats)
              + ".");
    }
    if (edgesWithStrangers > 0) {
      reading.note(
          "Left nodes that --nodes does not list out of "
              + Words.count(edgesWithStrangers, "edge")
              + ": "
              + Words.some(strangerExamples)
              + ".");
    }
    long once = table.all().stream().filter(node -> node.degree == 1).count();
    boolean alone = !firstEdge.isEmpty() && firstEdge.stream().allMatch(node -> node.degree == 1);
    if (headerless && alone && position > 2 && once * 2 <= table.all().size() + firstEdge.size()) {
      reading.note(
          "Nothing on line "
              + firstLine
              + " occurs again. If it is a title or a header, pass --skip "
              + firstLine
              + ".");
    }
    return HexFormat.of().formatHex(digest.digest(), 0, 6);
  }

  @Override
  public void close() {
    ids.close();
  }
}
