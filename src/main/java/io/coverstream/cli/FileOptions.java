package io.coverstream.cli;

import io.coverstream.cli.output.Progress;
import io.coverstream.cli.output.StandardStreams;
import io.coverstream.core.names.Text;
import io.coverstream.files.EdgeFile;
import io.coverstream.files.EdgeSource;
import io.coverstream.files.Format;
import io.coverstream.files.InputException;
import io.coverstream.files.NodeList;
import io.coverstream.files.ReadOptions;
import io.coverstream.settings.UsageException;
import java.io.File;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how to read an edge file. */
final class FileOptions {
  static final String STANDARD_INPUT = "-";

  private static final String STANDARD_INPUT_NAME = "standard input";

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
          "The nodes to cover, one a line; others are left out. Default: those in the file.")
  private @Nullable String nodes;

  @Option(
      names = "--min-degree",
      paramLabel = "D",
      description = "Leave out nodes that are in fewer than D edges.")
  private long minDegree;

  @Option(
      names = "--edge-column",
      paramLabel = "NAME",
      description = "The column (name, or number from 1) or JSON field with the edge's id.")
  private @Nullable String edgeColumn;

  @Option(
      names = "--node-column",
      paramLabel = "NAME",
      description = "The column or JSON field with the node, or the list of nodes.")
  private @Nullable String nodeColumn;

  @Option(
      names = "--separator",
      paramLabel = "C",
      description = "What splits a row: a character, tab or space. Default: detected.")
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

  /**
   * Reads and checks {@code file}, and says on {@code err} how it was read.
   *
   * @throws InputException if it has a fault, or no nodes
   */
  EdgeFile open(String file, PrintWriter err) {
    EdgeFile edges;
    try (Progress progress = progress(file, err);
        EdgeSource source = source(file, false, progress)) {
      edges = check(source, progress, err);
    }
    if (edges.nodes().isEmpty()) {
      edges.close();
      throw new InputException(name(file), "holds no nodes");
    }
    return edges;
  }

  /** Returns a bar that counts the file's bytes. */
  static Progress progress(String file, PrintWriter err) {
    boolean piped = file.equals(STANDARD_INPUT);
    boolean visible = StandardStreams.isTerminal(2) && !(piped && StandardStreams.isTerminal(0));
    long size = piped ? 0 : new File(file).length();
    return new Progress(err, size > 0 ? "Reading" : "Bytes read:", size, visible);
  }

  /** Opens {@code file}. A {@code live} writer of standard input may wait for each answer. */
  EdgeSource source(String file, boolean live, Progress progress) {
    if (!file.equals(STANDARD_INPUT)) {
      return EdgeSource.open(file, options(), progress::update);
    } else if (STANDARD_INPUT.equals(nodes)) {
      throw new UsageException("the edges and --nodes cannot both be standard input");
    }
    return EdgeSource.open(
        STANDARD_INPUT_NAME, System.in, options(), live && minDegree == 0, progress::update);
  }

  /** Reads {@code source} to its end, and says on {@code err} how. */
  static EdgeFile check(EdgeSource source, Progress progress, PrintWriter err) {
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
  static InputException outOfMemory(String file) {
    return InputException.outOfMemory(name(file));
  }

  /** Returns what messages call {@code file}. */
  static String name(String file) {
    return file.equals(STANDARD_INPUT) ? STANDARD_INPUT_NAME : file;
  }

  /** Returns the file that --nodes names, if any. */
  @Nullable String nodesFile() {
    return nodes;
  }

  /** Reads a file of node names, one a line. */
  static List<String> readNodes(String file) {
    return readNodes(file, null);
  }

  private static List<String> readNodes(String file, @Nullable Charset charset) {
    return file.equals(STANDARD_INPUT)
        ? NodeList.read(STANDARD_INPUT_NAME, System.in, charset)
        : NodeList.read(file, charset);
  }

  private ReadOptions options() {
    if (minDegree < 0 || skip < 0) {
      throw new UsageException((skip < 0 ? "--skip" : "--min-degree") + " cannot be negative");
    }
    Charset charset = charset();
    return new ReadOptions(
        format(),
        charset,
        character("--separator", separator),
        character("--list-separator", listSeparator),
        edgeColumn,
        nodeColumn,
        noHeader,
        skip,
        "none".equals(comments) ? "" : comments,
        nodes == null ? null : readNodes(nodes, charset),
        minDegree);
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

  private static @Nullable Character character(String flag, @Nullable String value) {
    if (value == null) {
      return null;
    }
    String text =
        switch (value) {
          case "tab", "\\t" -> "\t";
          case "space" -> " ";
          default -> value;
        };
    if (text.length() != 1 || "\"\r\n\0".contains(text)) {
      throw new UsageException(flag + " takes one character other than a quote, or tab, or space");
    }
    return text.charAt(0);
  }
}
