package io.coverstream.cli.output;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.core.names.Text;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Lays out the answers of the HTTP API for a terminal. */
public final class StatusReport {
  private static final int RECENT_COVERS = 5;
  private static final int FIRST_PAGE = 50;

  /** A heading, and how a row fills the cell below it. */
  private record Column(String heading, Function<JsonNode, String> cell, boolean numeric) {
    static Column number(String heading, String field) {
      return new Column(heading, row -> show(row.path(field)), true);
    }

    static Column text(String heading, String field) {
      return new Column(heading, row -> show(row.path(field)), false);
    }
  }

  private final PrintWriter out;

  public StatusReport(PrintWriter out) {
    this.out = out;
  }

  public void list(JsonNode instance, List<JsonNode> hypergraphs, JsonNode waiting, boolean all) {
    out.printf(
        "This instance is %s. Lag: %s. Edges waiting for a definition: %s. Dead letters: %s.%n%n",
        show(instance.path("state")),
        show(instance.path("lag")),
        show(instance.path("waitingEdges")),
        show(instance.path("deadLetters")));
    if (!waiting.isEmpty()) {
      table(
          rows(waiting).toList(),
          Column.text("not defined", "id"),
          Column.number("edges waiting", "waitingEdges"));
      out.println();
    }
    if (hypergraphs.isEmpty()) {
      out.println(
          "No hypergraph is open. See 'coverstream define' and 'coverstream send --define'.");
      return;
    }
    int shown = all ? hypergraphs.size() : Math.min(FIRST_PAGE, hypergraphs.size());
    out.printf(
        "Hypergraphs: %d. Edges: %d. Covers: %d.%s%n%n",
        hypergraphs.size(),
        hypergraphs.stream().mapToLong(row -> row.path("edges").asLong()).sum(),
        hypergraphs.stream().mapToLong(row -> row.path("covers").asLong()).sum(),
        shown < hypergraphs.size() ? " The first " + shown + " follow; --all lists them all." : "");
    table(
        hypergraphs.subList(0, shown),
        Column.text("hypergraph", "id"),
        Column.text("policy", "policy"),
        Column.number("nodes", "nodes"),
        Column.number("edges", "edges"),
        Column.number("covers", "covers"),
        Column.number("δ", "minDegree"),
        new Column("share", StatusReport::share, true),
        Column.text("last edge or change", "time"));
  }

  public void overview(JsonNode all) {
    JsonNode wanted = all.path("wanted");
    if (wanted.isObject()) {
      out.println(show(wanted.path("message")));
      for (JsonNode remedy : wanted.path("remedies")) {
        out.printf("%s%n  %s%n", show(remedy.path("message")), show(remedy.path("command")));
      }
      out.println();
    }
    line("hypergraph", show(all.path("id")));
    for (String field :
        List.of("policy", "targetCovers", "knownDegree", "nodes", "edges", "covers")) {
      if (all.hasNonNull(field)) {
        line(field, show(all.path(field)));
      }
    }
    if (all.path("places").asInt() > all.path("nodes").asInt()) {
      line("places", show(all.path("places")));
    }
    for (String field : List.of("tolerance", "revision", "brokenCovers")) {
      if (all.path(field).asLong() > 0) {
        line(field, show(all.path(field)));
      }
    }
    line("minDegree (δ)", show(all.path("minDegree")));
    line("bound", show(all.path("bound")));
    line("share of bound", share(all));

    line("dead letters", show(all.path("deadLetters")));
    line("last edge", show(all.path("lastEdgeTime")));
    if (!all.path("time").equals(all.path("lastEdgeTime"))) {
      line("last change", show(all.path("time")));
    }
    out.printf("%nWhy not more covers?%n");
    all.path("diagnosis").forEach(finding -> out.println("- " + show(finding.path("message"))));
    section(
        "Scarcest nodes",
        rows(all.path("scarcestNodes")).toList(),
        Column.text("node", "name"),
        Column.number("degree", "degree"),
        Column.number("need", "need"),
        Column.number("colors held", "colorsHeld"),
        Column.number("only gap in", "blocking"));
    section(
        "Colors nearest completion",
        rows(all.path("nearestColors")).toList(),
        Column.number("color", "color"),
        Column.number("lacks", "missingNodes"),
        new Column("nodes", StatusReport::gaps, false));
    section(
        "Recent covers",
        rows(all.path("recentCovers")).limit(RECENT_COVERS).toList(),
        Column.number("cover", "ordinal"),
        Column.number("color", "color"),
        Column.number("at edge", "sequence"),
        Column.text("time", "time"));
    out.printf("%nDetails of the guarantee%n");
    line(
        "floor",
        show(all.path("floor"))
            + " (covers promised for the worst order of edges; 0 until δ is very large)");
    line(
        "potential",
        show(all.path("potential"))
            + ", of a budget of "
            + show(all.path("budget"))
            + " (grows when a node falls behind)");
    line(
        "vetoes",
        show(all.path("vetoes")) + " (choices overruled to keep the potential within its budget)");
  }

  /** Shows an edge's color as it is now, and then what the edge was told. */
  public void edge(JsonNode edge) {
    JsonNode color = edge.path("colorNow");
    line("edgeId", show(edge.path("edgeId")));
    for (String field : List.of("color", "state", "missingNodes", "missing", "edgeIds")) {
      line(field, show(color.path(field)));
    }
    for (String field : List.of("sequence", "newNodes", "time", "withdrawn")) {
      line(field, show(edge.path(field)));
    }
  }

  public void fields(JsonNode object) {
    object.properties().forEach(field -> line(field.getKey(), show(field.getValue())));
  }

  private void line(String label, String value) {
    out.printf("%-15s %s%n", Text.printable(label), value);
  }

  private void section(String title, List<JsonNode> rows, Column... columns) {
    if (!rows.isEmpty()) {
      out.printf("%n%s%n", title);
      table(rows, columns);
    }
  }

  private void table(List<JsonNode> rows, Column... columns) {
    List<List<String>> lines = new ArrayList<>();
    lines.add(Arrays.stream(columns).map(Column::heading).toList());
    rows.forEach(
        row -> lines.add(Arrays.stream(columns).map(column -> column.cell().apply(row)).toList()));
    StringJoiner format = new StringJoiner("  ");
    for (int i = 0; i < columns.length; i++) {
      int at = i;
      int width = lines.stream().mapToInt(cells -> cells.get(at).length()).max().orElseThrow();
      format.add((columns[i].numeric() ? "%" : "%-") + width + "s");
    }
    lines.forEach(
        cells -> out.println(format.toString().formatted(cells.toArray()).stripTrailing()));
  }

  private static String gaps(JsonNode color) {
    boolean cut = color.path("missing").size() < color.path("missingNodes").asInt();
    return show(color.path("missing")) + (cut ? ", ..." : "");
  }

  private static String share(JsonNode totals) {
    long bound = totals.path("bound").asLong();
    return bound == 0 ? "-" : 100 * totals.path("covers").asLong() / bound + "%";
  }

  private static Stream<JsonNode> rows(JsonNode array) {
    return StreamSupport.stream(array.spliterator(), false);
  }

  private static String show(JsonNode value) {
    if (value.isContainerNode() && value.isEmpty()) {
      return "none";
    } else if (value.isArray()) {
      return rows(value).map(StatusReport::show).collect(Collectors.joining(", "));
    } else if (value.isObject()) {
      return value.properties().stream()
          .map(count -> show(count.getValue()) + " " + Text.printable(count.getKey()))
          .collect(Collectors.joining(", "));
    } else if (value.isFloatingPointNumber()) {
      return String.format(Locale.ROOT, "%.2f", value.asDouble());
    }
    return Text.printable(value.asText("-"));
  }
}
