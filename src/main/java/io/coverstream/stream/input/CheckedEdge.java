package io.coverstream.stream.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.avro.Hyperedge;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.NodeNames;
import io.coverstream.core.names.Text;
import io.coverstream.stream.state.catalog.CatalogEntry;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.avro.util.Utf8;
import org.jspecify.annotations.Nullable;

/** The edge in hand, as the core takes it. One task reuses one of these for all its edges. */
public final class CheckedEdge {
  private byte @Nullable [] id;
  private int[] nodes = new int[64];
  private int count;

  /** Checks all that needs no definition, so that a hopeless edge does not wait for one. */
  public void read(Hyperedge record) {
    CharSequence text = record.getId();
    // Clients with no null for strings send an empty one.
    byte[] bytes = text == null ? new byte[0] : utf8(text);
    InputChecks.requireAtMost(Limits.NAME_BYTES, bytes.length, "bytes in the edge's id");
    id = bytes.length == 0 ? null : bytes;
    int listed = record.getNodes().size();
    InputChecks.requireAtMost(Limits.NODES_PER_EDGE, listed, "nodes in the edge");
    if (listed == 0) {
      throw new BadRecordException(Reason.EMPTY_EDGE, describe() + " has no nodes");
    }
  }

  /** Turns the names into ascending, distinct node numbers. */
  public void resolve(Hyperedge record, CatalogEntry hypergraph, NodeNames names) {
    List<CharSequence> listed = record.getNodes();

    if (nodes.length < listed.size()) {
      nodes = new int[listed.size()];
    }
    int known = 0;
    for (int i = 0; i < listed.size(); i++) {
      CharSequence name = listed.get(i);
      int node =
          name instanceof Utf8 utf8
              ? names.indexOf(utf8.getBytes(), utf8.getByteLength())
              : names.indexOf(name.toString());
      if (node >= 0) {
        nodes[known++] = node;
      } else if (!hypergraph.definition().ignoreUnknownNodes()) {
        throw new BadRecordException(
            Reason.UNKNOWN_NODE,
            "%s names the node %s, which hypergraph %s does not have"
                .formatted(describe(), Text.quote(name), Text.quote(hypergraph.id())));
      }
    }
    if (known == 0) {
      throw new BadRecordException(Reason.EMPTY_EDGE, describe() + " has only unknown nodes");
    }
    count = Engine.normalize(nodes, known);
  }

  public BadRecordException conflictWith(long sequence) {
    return new BadRecordException(
        Reason.CONFLICTING_EDGE,
        describe() + " came before with other nodes, as sequence " + sequence);
  }

  public byte @Nullable [] id() {
    return id;
  }

  public int[] nodes() {
    return nodes;
  }

  public int count() {
    return count;
  }

  private String describe() {
    return id == null
        ? "the edge"
        : "edge " + Text.quote(new String(Objects.requireNonNull(id), UTF_8));
  }

  private static byte[] utf8(CharSequence text) {
    return text instanceof Utf8 utf8
        ? Arrays.copyOf(utf8.getBytes(), utf8.getByteLength())
        : text.toString().getBytes(UTF_8);
  }
}
