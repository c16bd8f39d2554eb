package io.coverstream.http.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coverstream.advice.Remedies;
import io.coverstream.advice.Wanted;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.Text;
import io.coverstream.http.server.Response;
import io.coverstream.stream.state.catalog.CatalogEntry;
import io.coverstream.stream.state.catalog.Definition;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The body of the route {@code wanted}: what to do next, in figures, sentences and commands. */
final class WantedView {
  private final RankedSnapshot snapshot;
  private final CatalogEntry entry;

  private WantedView(RankedSnapshot snapshot) {
    this.snapshot = snapshot;
    entry = snapshot.hypergraph().entry();
  }

  static ObjectNode of(RankedSnapshot snapshot, int limit) {
    WantedView view = new WantedView(snapshot);
    Wanted wanted = snapshot.wanted(limit);
    ObjectNode json = Response.object().put("message", view.sentence(wanted));
    json.put("edges", wanted.edges()).put("covers", wanted.covers());
    ArrayNode nodes = json.putArray("nodes");
    wanted.nodes().forEach(node -> nodes.add(JsonViews.node(snapshot, node)));
    ArrayNode remedies = json.putArray("remedies");
    snapshot.remedies().retirement().map(view::retirement).ifPresent(remedies::add);
    // A new hypergraph would get the nodes of the definition, which an amendment has left behind.
    if (snapshot.history().amendmentId().isEmpty()) {
      snapshot.remedies().tolerance().map(view::tolerance).ifPresent(remedies::add);
    }
    return json;
  }

  private String sentence(Wanted wanted) {
    if (snapshot.engine().edges() == 0) {
      return "No edge has come yet. Send some with 'coverstream send'.";
    } else if (wanted.covers() > 0) {
      return "%s that %s %s would complete %s."
          .formatted(
              Diagnosis.count(wanted.edges(), "more edge"),
              wanted.edges() == 1 ? "holds" : "each hold",
              listed(wanted.nodes()),
              Diagnosis.count(wanted.covers(), "more cover"));
    } else if (snapshot.unfinished() == 0) {
      return "No color is partly filled. The next cover needs edges that fill %s."
          .formatted(
              Diagnosis.count(
                  snapshot.engine().places() - entry.definition().tolerance(), "place"));
    }
    long color = snapshot.nearest(0);
    int lacks = snapshot.engine().missingNodes(color);
    int tolerance = entry.definition().tolerance();
    return "The color nearest to a cover, %d, lacks %s%s; start with %s."
        .formatted(
            color,
            Diagnosis.count(lacks, "place"),
            tolerance == 0
                ? ""
                : ", and with the tolerance it must fill " + (lacks - tolerance) + " of them",
            listed(wanted.nodes()));
  }

  private ObjectNode retirement(Remedies.Retirement remedy) {
    List<String> flags = new ArrayList<>();
    remedy.nodes().forEach(node -> flags.add(Text.shellFlag("--retire", snapshot.name(node))));
    String message =
        "Retiring %s would %sraise the bound from %s."
            .formatted(
                listed(remedy.nodes()),
                remedy.covers() == 0
                    ? ""
                    : "complete " + Diagnosis.count(remedy.covers(), "cover") + " at once, and ",
                rise(remedy.bound()));
    return remedy("retire", message, command("amend", entry.id(), flags), remedy.bound())
        .put("covers", remedy.covers());
  }

  private ObjectNode tolerance(Remedies.Tolerance remedy) {
    Definition definition = entry.definition();
    long target = definition.settings().targetCovers();
    List<String> flags =
        Stream.of(
                Text.shellFlag("--nodes-of", entry.id()),
                "--tolerance " + remedy.places(),
                target == 0 ? "" : "--target-covers " + target,
                definition.withdrawals() ? "--withdrawals" : "",
                definition.ignoreUnknownNodes() ? "--ignore-unknown-nodes" : "")
            .filter(flag -> !flag.isEmpty())
            .toList();
    String suffix = "-tolerance-" + remedy.places();
    boolean fits = (entry.id() + suffix).getBytes(UTF_8).length <= Limits.NAME_BYTES;
    String message =
        "A tolerance of %s would raise the bound from %s. It takes a new hypergraph, with the edges sent again."
            .formatted(Diagnosis.count(remedy.places(), "missing place"), rise(remedy.bound()));
    return remedy(
        "tolerance",
        message,
        command("define", (fits ? entry.id() : "with") + suffix, flags),
        remedy.bound());
  }

  private static ObjectNode remedy(String code, String message, String command, long bound) {
    return Response.object()
        .put("code", code)
        .put("message", message)
        .put("command", command)
        .put("bound", bound);
  }

  private String rise(long bound) {
    return String.format(
        Locale.ROOT, "%,d to %s", snapshot.bound(), Diagnosis.count(bound, "cover"));
  }

  private String listed(List<Integer> nodes) {
    List<String> names = nodes.stream().map(node -> Text.quote(snapshot.name(node))).toList();
    int last = names.size() - 1;
    return (last == 0 ? "" : String.join(", ", names.subList(0, last)) + " and ") + names.get(last);
  }

  private static String command(String name, String id, List<String> flags) {
    String words = String.join(" ", flags);
    return "coverstream %s %s"
        .formatted(
            name,
            id.startsWith("-")
                ? words + " -- " + Text.shellWord(id)
                : Text.shellWord(id) + " " + words);
  }
}
