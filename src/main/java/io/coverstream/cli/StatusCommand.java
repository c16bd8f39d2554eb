package io.coverstream.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coverstream.admin.HypergraphProducer;
import io.coverstream.cli.options.SettingSources;
import io.coverstream.cli.output.StatusReport;
import io.coverstream.core.names.Text;
import io.coverstream.http.query.ApiClient;
import io.coverstream.settings.UsageException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "status",
    description = {
      "List the hypergraphs, or show how one is doing and what would give it more covers.",
      "Asks any running instance over HTTP, with the token in coverstream.http.token."
    },
    footer = {
      "",
      "Examples:",
      "  coverstream status",
      "  coverstream status field --url http://localhost:18080",
      "  coverstream status field --color 12 --json"
    })
final class StatusCommand implements Callable<Integer> {
  /** Retries, a second apart, of an instance that is starting or rebalancing. */
  private static final int RETRIES = 15;

  private static final String PAGE = "1000";

  /** At most one part of a hypergraph. */
  static final class Part {
    @Option(names = "--node", paramLabel = "NAME", description = "Show a node's counters.")
    private @Nullable String node;

    @Option(names = "--color", paramLabel = "N", description = "Show a color's members and gaps.")
    private @Nullable Long color;

    @Option(
        names = "--edge",
        paramLabel = "ID",
        description = "Show an edge, and its color as it is now.")
    private @Nullable String edge;
  }

  @Spec private CommandSpec spec;

  @Parameters(arity = "0..1", paramLabel = "ID", description = "A hypergraph.")
  private @Nullable String hypergraph;

  @ArgGroup private @Nullable Part part;

  @Option(
      names = "--url",
      paramLabel = "URL",
      description =
          "The instance (default: coverstream.http.host and .port, http://127.0.0.1:8080).")
  private @Nullable String url;

  @Option(names = "--all", description = "List every hypergraph, as --json does, not the first 50.")
  private boolean all;

  @Option(names = "--json", description = "Print JSON Lines.")
  private boolean json;

  @Mixin private SettingSources sources;

  @Override
  public Integer call() throws InterruptedException {
    requireUrl();
    ApiClient api = ApiClient.of(url, sources.read());
    PrintWriter out = spec.commandLine().getOut();
    StatusReport report = new StatusReport(out);
    if (hypergraph == null) {
      if (part != null) {
        throw new UsageException("--node, --color and --edge need a hypergraph's ID");
      }
      list(api, out, report);
      return 0;
    }
    // Refuses an id that no hypergraph can have.
    var unused = HypergraphProducer.keyOf(hypergraph);
    ObjectNode shown = part == null ? overview(api, hypergraph) : part(api, hypergraph, part);
    if (json) {
      out.println(shown);
    } else if (part == null) {
      report.overview(shown);
    } else if (part.edge != null) {
      report.edge(shown);
    } else {
      report.fields(shown);
    }
    return 0;
  }

  private void list(ApiClient api, PrintWriter out, StatusReport report)
      throws InterruptedException {
    List<JsonNode> rows = new ArrayList<>();
    JsonNode waiting = MissingNode.getInstance();
    for (String after = ""; after != null; ) {
      JsonNode page = get(api, Map.of("after", after, "limit", PAGE), "hypergraphs");
      page.path("hypergraphs").forEach(json ? out::println : rows::add);
      waiting = page.path("waiting");
      after = page.path("next").textValue();
    }
    if (!json) {
      report.list(get(api, Map.of(), "instance"), rows, waiting, all);
    }
  }

  private static ObjectNode overview(ApiClient api, String id) throws InterruptedException {
    ObjectNode all = get(api, Map.of(), "hypergraphs", id);
    ApiClient.Answer wanted = ask(api, Map.of(), "hypergraphs", id, "wanted");
    // An instance of release 1.0 lacks the route, and the advice needs more heap than the rest.
    all.set("wanted", wanted.status() == 200 ? wanted.body() : null);
    all.set("scarcestNodes", get(api, Map.of(), "hypergraphs", id, "nodes").get("nodes"));
    all.set("nearestColors", get(api, Map.of(), "hypergraphs", id, "colors").get("colors"));
    all.set("recentCovers", get(api, Map.of(), "hypergraphs", id, "history").get("recentCovers"));
    return all;
  }

  private static ObjectNode part(ApiClient api, String id, Part part) throws InterruptedException {
    if ("".equals(part.node) || "".equals(part.edge)) {
      throw new UsageException("a node's name or an edge's id cannot be empty");
    } else if (part.node != null) {
      return get(api, Map.of(), "hypergraphs", id, "nodes", part.node);
    } else if (part.edge != null) {
      ObjectNode edge = get(api, Map.of(), "hypergraphs", id, "edges", part.edge);
      return edge.set("colorNow", color(api, id, edge.path("color").asText()));
    }
    return color(api, id, String.valueOf(part.color));
  }

  private static ObjectNode color(ApiClient api, String id, String color)
      throws InterruptedException {
    ObjectNode whole = get(api, Map.of("limit", PAGE), "hypergraphs", id, "colors", color);
    for (JsonNode next = whole.remove("next"); next.isNumber(); ) {
      ObjectNode page =
          get(
              api,
              Map.of("limit", PAGE, "offset", next.asText()),
              "hypergraphs",
              id,
              "colors",
              color);
      for (String list : List.of("missing", "edgeIds")) {
        whole.withArrayProperty(list).addAll(page.withArrayProperty(list));
      }
      next = page.path("next");
    }
    return whole;
  }

  private static ApiClient.Answer ask(ApiClient api, Map<String, String> query, String... route)
      throws InterruptedException {
    List<String> path = Stream.concat(Stream.of("api"), Arrays.stream(route)).toList();
    ApiClient.Answer answer;
    try {
      answer = api.get(path, query);
      for (int retry = 0; answer.status() == 503 && retry < RETRIES; retry++) {
        Thread.sleep(1000);
        answer = api.get(path, query);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          "no job answers at %s: %s; start one, or give its address with --url"
              .formatted(api.url(), e.getMessage()),
          e);
    }
    return answer;
  }

  private static ObjectNode get(ApiClient api, Map<String, String> query, String... route)
      throws InterruptedException {
    ApiClient.Answer answer = ask(api, query, route);
    String message = answer.body().path("message").asText("status " + answer.status());
    return switch (answer.status()) {
      case 200 -> (ObjectNode) answer.body();
      case 401 ->
          throw new UsageException(
              api.url() + " needs its token; set COVERSTREAM_HTTP_TOKEN to it");
      case 400, 403, 404 -> throw new UsageException(message);
      default -> throw new UncheckedIOException(message, new IOException());
    };
  }

  private void requireUrl() {
    if (url != null
        && !url.matches("https?://([\\w.-]+|\\[[\\p{XDigit}:.]+])(:\\d{1,5})?(/[\\w.~/-]*)?")) {
      throw new UsageException("--url must be like http://localhost:8080, not " + Text.quote(url));
    }
  }
}
