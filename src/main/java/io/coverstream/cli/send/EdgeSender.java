package io.coverstream.cli.send;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.admin.HypergraphProducer;
import io.coverstream.admin.OpenDefinition;
import io.coverstream.cli.options.FileOptions;
import io.coverstream.clients.KafkaClients;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.Text;
import io.coverstream.files.FileEdge;
import io.coverstream.files.text.InputException;
import io.coverstream.settings.Settings;
import io.coverstream.stream.input.CheckedDefinition;
import java.io.PrintWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sends a file's edges to one hypergraph under their ids, and checks that they fit. */
public final class EdgeSender {
  /** Room for the key, the id and the framing of a record. */
  private static final int RECORD_OVERHEAD_BYTES = 1024;

  private final String file;
  private final @Nullable String idPrefix;
  private final String positionPrefix;
  private final int recordBytes;

  /** Without a prefix of the user's, {@code batch} sets these positions apart from other files'. */
  public EdgeSender(String file, @Nullable String idPrefix, String batch, Settings settings) {
    this.file = file;
    this.idPrefix = idPrefix;
    positionPrefix = batch + "-";
    recordBytes = KafkaClients.maxRequestBytes(settings) - RECORD_OVERHEAD_BYTES;
  }

  public void send(HypergraphProducer producer, FileEdge edge) {
    producer.edge(idOf(edge), edge.nodes());
  }

  public void requireFit(FileEdge edge) {
    if (idOf(edge).getBytes(UTF_8).length > Limits.NAME_BYTES) {
      throw new InputException(
          FileOptions.name(file),
          "with its prefix, the id of edge %s is longer than %d bytes"
              .formatted(Text.quote(edge.id()), Limits.NAME_BYTES));
    }
    // Most edges are too short to need their bytes counted.
    if ((long) edge.nodes().size() * (Limits.NAME_BYTES + 2) > recordBytes
        && edge.nodes().stream().mapToLong(name -> name.getBytes(UTF_8).length + 2L).sum()
            > recordBytes) {
      throw new InputException(
          FileOptions.name(file),
          "edge %s is too large for one record; shorten the names, or raise max.request.size and the topic's max.message.bytes"
              .formatted(Text.quote(edge.id())));
    }
  }

  /** Warns, and returns true, if the definition lacks some of these nodes. */
  public static boolean warnOfUnknown(OpenDefinition open, List<String> nodes, PrintWriter err) {
    CheckedDefinition checked = open.checked();
    List<String> unknown =
        checked == null || checked.definition().ignoreUnknownNodes()
            ? List.of()
            : nodes.stream().filter(name -> checked.names().indexOf(name) < 0).toList();
    if (!unknown.isEmpty()) {
      err.printf(
          "Warning: %s lacks %d of the file's nodes, such as %s. Unless an amendment added them, their edges will become dead letters.%n",
          Text.quote(open.id()), unknown.size(), Text.quote(unknown.get(0)));
    }
    return !unknown.isEmpty();
  }

  private String idOf(FileEdge edge) {
    return (idPrefix != null ? idPrefix : edge.positional() ? positionPrefix : "") + edge.id();
  }
}
