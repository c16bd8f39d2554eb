package io.coverstream.cli.options;

import io.coverstream.cli.output.Progress;
import io.coverstream.cli.output.StandardStreams;
import io.coverstream.core.engine.Requirements;
import io.coverstream.core.names.NodeNames;
import io.coverstream.core.names.Text;
import io.coverstream.files.EdgeFile;
import io.coverstream.files.EdgeSource;
import io.coverstream.files.NodeList;
import io.coverstream.files.text.Flag;
import io.coverstream.files.text.Format;
import io.coverstream.files.text.InputException;
import io.coverstream.files.text.ReadOptions;
import io.coverstream.settings.UsageException;
import java.io.File;
import java.io.InputStream;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that say how to read an edge file, and what a cover of its nodes must hold. */
public final class FileOptions {
  public static final String STANDARD_INPUT = "-";

  private static final String STANDARD_INPUT_NAME = "standard input";

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--format",
      paramLabel = "F",
      description =
          "lines, csv, pairs, list, matrix, jsonl, hif, hgr, orlib or orlib-rail. Default: detected.")
  private @Nullable String format;

  @Option(
      names = "--encoding",
      paramLabel = "E",
      description = "The file's encoding, such as iso-8859-2. Default: detected.")
  private @Nullable String encoding;

  @Option(
      names = "--nodes",
      paramLabel = "FILE",
      description =
          "The nodes to cover, one a line, each with its need after a comma if not 1. Others are left out. Default: those in the file.")
  private @Nullable String nodes;

  @Option(
      names = "--min-degree",
      paramLabel = "D",
      description = "Leave out nodes that are in fewer than D edges.")
  private long minDegree;

  @Option(
      names = "--edge-column",
      paramLabel = "NAME",
      description =
          "The column (a name, a number from 1, a list, or none), JSON field or JSON Pointer with the edge's id.")
  private @Nullable String edgeColumn;

  @Option(
      names = "--node-column",
      paramLabel = "NAME",
      description =
          "The column (or a list such as 3-7), JSON field or JSON Pointer with the node, or the list of nodes.")
  private @Nullable String nodeColumn;

  @Option(
      names = "--compound-nodes",
      description =
          "Make one node of the columns of --node-column together, such as a day and a shift.")
  private boolean compoundNodes;

  @Option(names = "--transpose", description = "Each row is a node, and what it holds are edges.")
  private boolean transpose;

  @Option(
      names = "--marks",
      paramLabel = "A,B",
      description = "The cells that count, such as Yes,Maybe. Default: detected.")
  private @Nullable String marks;

  @Option(
      names = "--min-level",
      paramLabel = "N",
      description = "The least number that counts in a cell. Default: any above 0.")
  private @Nullable BigDecimal minLevel;

  @Option(
      names = "--mark-column",
      paramLabel = "NAME",
      description = "The column that says whether a pair counts, or none. Default: detected.")
  private @Nullable String markColumn;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of an .xlsx workbook, by name or by number from 1.")
  private @Nullable String sheet;

  @Option(
      names = "--separator",
      paramLabel = "C",
      description =
          "What splits a row: a character, tab, space, or each for a cell a character. Default: detected.")
  private @Nullable String separator;

  @Option(
      names = "--list-separator",
      paramLabel = "C",
      description = "What splits a list of nodes within one cell. Default: detected.")
  private @Nullable String listSeparator;

  @Option(names = "--no-header", description = "The first row is data, whatever it looks like.")
  private boolean noHeader;

  @Option(names = "--skip", paramLabel = "N", description = "Pass over the first N lines.")
  private int skip;

  @Option(
      names = "--comments",
      paramLabel = "CHARS",
      description = "The characters that start a comment line, or none. Default: # and %%.")
  private @Nullable String comments;

  @Mixin private RequirementOptions required;

  private Map<String, Integer> listedNeeds = Map.of();

  /**
   * Reads and checks {@code file}, and says on {@code err} how it was read.
   *
   * @throws InputException if it has a fault, or no nodes
   */
  public EdgeFile open(String file, PrintWriter err) {
    EdgeFile edges;
    try (Progress progress = progress(file, err);
        EdgeSource source = source(file, false, progress)) {
      edges = check(source, progress, err);
    }
    return requireNodes(edges, file);
  }

  public static EdgeFile requireNodes(EdgeFile edges, String file) {
    if (edges.nodes().isEmpty()) {
      edges.close();
      throw new InputException(name(file), "holds no nodes");
    }
    return edges;
  }

  /** Returns what the flags, and the list of nodes that has been read, ask of a cover. */
  public Requirements requirements(List<String> names) {
    return required.isGiven() || !listedNeeds.isEmpty()
        ? required.of(NodeNames.of(names), listedNeeds)
        : Requirements.plain(names.size());
  }

  /** Returns a bar that counts the file's bytes. */
  public static Progress progress(String file, PrintWriter err) {
    boolean piped = file.equals(STANDARD_INPUT);
    boolean visible = StandardStreams.isTerminal(2) && !(piped && StandardStreams.isTerminal(0));
    long size = piped ? 0 : new File(file).length();
    return new Progress(err, size > 0 ? "Reading" : "Bytes read:", size, visible);
  }

  /** Opens {@code file}. A {@code live} writer of standard input may wait for each answer. */
  public EdgeSource source(String file, boolean live, Progress progress) {
    return source(
        file, System.in, live ? EdgeSource.Pace.ANSWERED : EdgeSource.Pace.WHOLE, progress);
  }

  /** Opens {@code file}, with {@code piped} for standard input. */
  public EdgeSource source(
      String file, InputStream piped, EdgeSource.Pace pace, Progress progress) {
    if (!file.equals(STANDARD_INPUT)) {
      return EdgeSource.open(file, options(), progress::update);
    } else if (STANDARD_INPUT.equals(nodes)) {
      throw new UsageException("the edges and --nodes cannot both be standard input");
    }
    return EdgeSource.open(
        STANDARD_INPUT_NAME,
        piped,
        options(),
        minDegree == 0 ? pace : EdgeSource.Pace.WHOLE,
        progress::update);
  }

  /** Reads {@code source} to its end, and says on {@code err} how. */
  public static EdgeFile check(EdgeSource source, Progress progress, PrintWriter err) {
    EdgeFile edges = source.check();
    progress.clear();
    edges.report().forEach(err::println);
    if (edges.isHeldBack()) {
      edges.advice().forEach(err::println);
    }
    err.flush();
    return edges;
  }

  /** Returns the refusal for a hypergraph that the heap cannot hold. */
  public static InputException outOfMemory(String file) {
    return InputException.outOfMemory(name(file));
  }

  /** Returns what messages call {@code file}. */
  public static String name(String file) {
    return file.equals(STANDARD_INPUT) ? STANDARD_INPUT_NAME : file;
  }

  public boolean hasTolerance() {
    return required.hasTolerance();
  }

  /** Returns the file that --nodes names, if any. */
  public @Nullable String nodesFile() {
    return nodes;
  }

  /** Reads a list of nodes, and warns of what is doubtful in it. */
  public static NodeList readNodes(String file, @Nullable String charset, PrintWriter err) {
    NodeList list =
        file.equals(STANDARD_INPUT)
            ? NodeList.read(STANDARD_INPUT_NAME, System.in, charset)
            : NodeList.read(file, charset);
    list.doubt().ifPresent(err::println);
    return list;
  }

  private ReadOptions options() {
    if (minDegree < 0 || skip < 0) {
      throw new UsageException((skip < 0 ? "--skip" : "--min-degree") + " cannot be negative");
    }
    if (compoundNodes && nodeColumn == null) {
      throw new UsageException("--compound-nodes needs --node-column, such as Day,Shift");
    }
    Map<Flag, String> flags = new EnumMap<>(Flag.class);
    BiConsumer<Flag, @Nullable Object> give =
        (flag, value) -> flags.computeIfAbsent(flag, absent -> Objects.toString(value, null));
    give.accept(Flag.FORMAT, format());
    give.accept(Flag.ENCODING, charset());
    give.accept(Flag.SEPARATOR, character(Flag.SEPARATOR, separator));
    give.accept(Flag.LIST_SEPARATOR, character(Flag.LIST_SEPARATOR, listSeparator));
    give.accept(Flag.EDGE_COLUMN, edgeColumn);
    give.accept(Flag.NODE_COLUMN, nodeColumn);
    give.accept(Flag.MARK_COLUMN, markColumn);
    give.accept(Flag.MARKS, marks);
    give.accept(Flag.MIN_LEVEL, minLevel);
    give.accept(Flag.SHEET, sheet);
    give.accept(Flag.COMMENTS, comments);
    give.accept(
        Flag.SKIP, command.commandLine().getParseResult().hasMatchedOption("--skip") ? skip : null);
    give.accept(Flag.COMPOUND_NODES, compoundNodes ? "" : null);
    give.accept(Flag.NO_HEADER, noHeader ? "" : null);
    give.accept(Flag.TRANSPOSE, transpose ? "" : null);
    required.check();
    NodeList listed =
        nodes == null
            ? null
            : readNodes(nodes, flags.get(Flag.ENCODING), command.commandLine().getErr());
    listedNeeds = listed == null ? Map.of() : listed.needs();
    return new ReadOptions(
        flags,
        listed == null ? null : listed.names(),
        minDegree,
        this::requirements,
        this::commandWith);
  }

  /** Returns the command that is running, with more flags, quoted for a POSIX shell. */
  private String commandWith(Map<Flag, String> more) {
    List<String> words =
        new ArrayList<>(command.root().commandLine().getParseResult().originalArgs());
    words.replaceAll(Text::shellWord);
    words.addAll(
        words.contains("--") ? words.indexOf("--") : words.size(),
        more.entrySet().stream()
            .map(
                flag ->
                    flag.getValue().isEmpty()
                        ? flag.getKey().toString()
                        : Text.shellFlag(flag.getKey().toString(), flag.getValue()))
            .toList());
    return command.root().name() + " " + String.join(" ", words);
  }

  private @Nullable Format format() {
    try {
      return format == null ? null : Format.named(format);
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
  }

  private @Nullable Charset charset() {
    if (encoding == null) {
      return null;
    }
    try {
      return Charset.forName(encoding.equalsIgnoreCase("latin-1") ? "latin1" : encoding);
    } catch (IllegalArgumentException e) {
      throw new UsageException(
          "unknown encoding " + Text.quote(encoding) + "; try utf-8, utf-16le or windows-1252");
    }
  }

  private static @Nullable String character(Flag flag, @Nullable String value) {
    if (value != null
        && !(flag == Flag.SEPARATOR && value.equals("each"))
        && !value.matches("tab|\\\\t|space|[^\"\r\n\0\\x{10000}-\\x{10FFFF}]")) {
      throw new UsageException(flag + " takes one character other than a quote, or tab, or space");
    }
    return value;
  }
}
