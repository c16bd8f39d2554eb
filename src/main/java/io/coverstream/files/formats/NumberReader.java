package io.coverstream.files.formats;

import io.coverstream.core.names.Limits;
import io.coverstream.files.sink.EdgeSink;
import io.coverstream.files.sink.Incidences;
import io.coverstream.files.text.Flag;
import io.coverstream.files.text.Format;
import io.coverstream.files.text.InputException;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.LineReader;
import io.coverstream.files.text.Names;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads the formats that are a header of sizes and then numbers: hMETIS, PACE and OR-Library. The
 * header is checked against what follows, and nothing is allocated on its word alone.
 */
public final class NumberReader {
  private static final int MAX_DIGITS = 18;

  private final InputFile input;
  private final LineReader lines;
  private final EdgeSink sink;
  private String line = "";
  private int at;
  private boolean paceComments;

  public NumberReader(InputFile input, LineReader lines, EdgeSink sink) {
    this.input = input;
    this.lines = lines;
    this.sink = sink;
  }

  public static boolean isPaceComment(String line) {
    return line.equals("c") || line.startsWith("c ") || line.startsWith("c\t");
  }

  public void read(Format format) {
    switch (format) {
      case HGR -> hgr();
      case ORLIB -> orlib();
      default -> rail();
    }
    if (more()) {
      throw fault("there is more than the header announces");
    }
  }

  private void hgr() {
    paceComments = true;
    needLine("the header");
    long edges;
    int nodes;
    long weights = 0;
    if (line.startsWith("p")) {
      String problem = word() + " " + word();
      if (!problem.equals("p hs")) {
        throw fault("'{}' is not a hitting set instance, whose header is 'p hs'", problem);
      }
      nodes = nodeCount(numberOnLine("the number of nodes"));
      edges = numberOnLine("the number of edges");
    } else {
      edges = numberOnLine("the number of edges");
      nodes = nodeCount(numberOnLine("the number of nodes"));
      weights = moreOnLine() ? numberOnLine("the kind of weights") : 0;
      if (weights != 0 && weights != 1 && weights != 10 && weights != 11) {
        throw fault("the kind of weights must be 0, 1, 10 or 11, not {}", weights);
      }
    }
    endOfLine("the header");
    for (long edge = 1; edge <= edges; edge++) {
      expect(nextLine(), edge - 1, edges, "edge");
      if (weights % 10 == 1) {
        weight();
      }
      List<String> members = new ArrayList<>();
      while (moreOnLine()) {
        addNode(members, nodes);
      }
      sink.edge(null, members, lines.number());
    }
    for (int node = 1; weights >= 10 && node <= nodes; node++) {
      expect(nextLine(), node - 1L, nodes, "node weight");
      weight();
      endOfLine("a node's weight");
    }
  }

  /** Rows are our nodes and columns our edges: the costs of the edges, then each node's edges. */
  private void orlib() {
    int nodes = nodeCount(number("the number of rows"));
    long edges = number("the number of columns");
    try (Incidences incidences = new Incidences(input)) {
      for (long edge = 0; edge < edges; edge++) {
        expect(more(), edge, edges, "cost");
        weight();
        incidences.addUnnamed(lines.number());
      }
      for (int node = 1; node <= nodes; node++) {
        expect(more(), node - 1L, nodes, "row");
        String name = Integer.toString(node);
        long degree = number("the size of a row");
        if (degree > edges) {
          throw fault("row {} claims {} of the {column}", node, degree, edges);
        }
        for (long i = 0; i < degree; i++) {
          incidences.add(inRange("column", number("a column"), edges) - 1, name, lines.number());
        }
      }
      incidences.sendTo(sink);
    }
  }

  /** For each edge: its cost, its size and its nodes. */
  private void rail() {
    int nodes = nodeCount(number("the number of rows"));
    long edges = number("the number of columns");
    for (long edge = 0; edge < edges; edge++) {
      expect(more(), edge, edges, "column");
      weight();
      long size = number("the size of a column");
      if (size > nodes) {
        throw fault("column {} claims {} of the {row}", edge + 1, size, nodes);
      }
      List<String> members = new ArrayList<>();
      for (long i = 0; i < size; i++) {
        addNode(members, nodes);
      }
      sink.edge(null, members, lines.number());
    }
  }

  private int nodeCount(long claimed) {
    if (claimed > Limits.NODES) {
      throw fault("the header claims {node}; the limit is {node}", claimed, Limits.NODES);
    }
    sink.declareNumbered((int) claimed);
    return (int) claimed;
  }

  private void addNode(List<String> members, int nodes) {
    input.checkEdgeSize(members.size() + 1, lines.number());
    members.add(Long.toString(inRange("node", number("a node"), nodes)));
  }

  private long inRange(String what, long value, long count) {
    if (value < 1 || value > count) {
      throw fault("the {} {} is not between 1 and {}, as the header says", what, value, count);
    }
    return value;
  }

  private void weight() {
    String word = word();
    if (!Names.isDigits(word) && !word.matches("-?[0-9]+(\\.[0-9]*)?([eE][+-]?[0-9]+)?")) {
      throw fault("expected a cost or weight, but found '{}'", word);
    }
  }

  private long numberOnLine(String what) {
    if (!moreOnLine()) {
      throw fault("the header lacks " + what);
    }
    return number(what);
  }

  private long number(String what) {
    if (!moreOnLine()) {
      needLine(what);
    }
    String word = word();
    if (!Names.isDigits(word) || word.length() > MAX_DIGITS) {
      throw fault("expected {}, but found '{}'", what, word);
    }
    return Long.parseLong(word);
  }

  private String word() {
    int start = moreOnLine() ? at : line.length();
    while (at < line.length() && !Names.isSpace(line.charAt(at))) {
      at++;
    }
    return line.substring(start, at);
  }

  private boolean more() {
    return moreOnLine() || nextLine();
  }

  private boolean moreOnLine() {
    while (at < line.length() && Names.isSpace(line.charAt(at))) {
      at++;
    }
    if (at < line.length() && (line.charAt(at) == '%' || line.charAt(at) == '#')) {
      at = line.length();
    }
    return at < line.length();
  }

  private void endOfLine(String after) {
    if (moreOnLine()) {
      throw fault("'{}' follows {}", word(), after);
    }
  }

  private void needLine(String what) {
    if (!nextLine()) {
      throw fault("the file ends before " + what);
    }
  }

  private boolean nextLine() {
    for (String next = lines.next(); next != null; next = lines.next()) {
      line = Names.trim(next);
      at = 0;
      if (!(paceComments && isPaceComment(line)) && moreOnLine()) {
        return true;
      }
    }
    line = "";
    at = 0;
    return false;
  }

  private void expect(boolean more, long found, long announced, String noun) {
    if (!more) {
      throw fault(
          "the header announces {" + noun + "}, but the file ends after {}", announced, found);
    }
  }

  private InputException fault(String template, Object... values) {
    InputException fault = input.fault(lines.number(), template, values);
    return input.has(Flag.FORMAT) ? fault : fault.or(Flag.FORMAT, Format.LINES);
  }
}
