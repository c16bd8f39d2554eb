package io.coverstream.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.names.Text;
import io.coverstream.files.formats.HifReader;
import io.coverstream.files.formats.JsonLinesReader;
import io.coverstream.files.formats.JsonMapReader;
import io.coverstream.files.formats.JsonShape;
import io.coverstream.files.formats.NumberReader;
import io.coverstream.files.sink.EdgeSink;
import io.coverstream.files.sink.Incidences;
import io.coverstream.files.sink.Spool;
import io.coverstream.files.sink.Transposer;
import io.coverstream.files.table.BasketReader;
import io.coverstream.files.table.Layout;
import io.coverstream.files.table.TableReader;
import io.coverstream.files.text.ByteInput;
import io.coverstream.files.text.Flag;
import io.coverstream.files.text.Format;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.LineReader;
import io.coverstream.files.text.Messages;
import io.coverstream.files.text.Note;
import io.coverstream.files.text.ReadOptions;
import io.coverstream.files.text.Sample;
import io.coverstream.files.text.TextInput;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** An open file whose layout is known. It can be read once: checked as a whole, or live. */
public final class EdgeSource implements AutoCloseable {
  /** Takes a live reading's results as they come. */
  public interface Listener {
    /** Called once, before any edge. They are all the nodes only if {@link #knowsNodes}. */
    void nodes(List<String> nodes);

    /** The next edge that is not empty. */
    void edge(FileEdge edge);

    /** Something to tell the user. */
    void note(String note);
  }

  /**
   * What a pause in the input means. At a live writer's, the layout is judged on the lines so far.
   */
  public enum Pace {
    /** Nothing: the input is read to its end. */
    WHOLE,
    /** Its writer may be waiting for answers, which can be given if the nodes are known. */
    ANSWERED,
    /** Its edges are to be passed on as they come. */
    FORWARDED
  }

  private final InputFile input;
  private final TextInput text;
  private final Sample sample;
  private final Layout layout;
  private final JsonShape shape;

  private EdgeSource(InputFile input, TextInput text, Sample sample) {
    this.input = input;
    this.text = text;
    this.sample = sample;
    this.layout = FormatDetector.detect(input, sample);
    this.shape = JsonShape.of(input, layout.format() == Format.JSONL ? sample.data() : "");
    checkFlags();
  }

  /**
   * Opens a file.
   *
   * @param progress is told how many bytes have been read
   * @throws InputException if it cannot be opened, or its layout is in doubt
   */
  public static EdgeSource open(String file, ReadOptions options, LongConsumer progress) {
    return open(file, ByteInput.openFile(file), options, Pace.WHOLE, progress);
  }

  /** Takes over a stream. */
  public static EdgeSource open(
      String name, InputStream in, ReadOptions options, Pace pace, LongConsumer progress) {
    InputFile input = new InputFile(name, options);
    ByteInput bytes = new ByteInput(in, progress);
    try {
      TextInput text = Trials.advise(input, bytes::sheet, () -> new TextInput(input, bytes));
      Sample sample =
          text.sample(
              soFar ->
                  pace != Pace.WHOLE
                      && FormatDetector.canAnswer(input, soFar, pace == Pace.ANSWERED));
      return Trials.advise(input, trial -> sample, () -> new EdgeSource(input, text, sample));
    } catch (RuntimeException e) {
      bytes.close();
      throw e;
    }
  }

  /** Reads the start of a file as if it were all, and tries no remedies. */
  static EdgeFile trial(InputFile input, String start) {
    // The byte-order mark overrides --encoding, which the text has been decoded with already.
    InputStream in = new ByteArrayInputStream(('\uFEFF' + start).getBytes(UTF_8));
    TextInput text = new TextInput(input, new ByteInput(in, read -> {}));
    return new EdgeSource(input, text, text.sample(soFar -> false)).checked(Note::text);
  }

  private void checkFlags() {
    for (Flag flag : new TreeSet<>(input.options().flags().keySet())) {
      boolean used =
          switch (flag) {
            case SHEET -> input.sheet() != null;
            case ENCODING -> text.usesGivenEncoding();
            case SEPARATOR -> Objects.equals(input.options().character(flag), layout.separator());
            case EDGE_COLUMN -> layout.uses(flag) && !shape.isMap();
            default -> layout.uses(flag);
          };
      boolean column = flag == Flag.EDGE_COLUMN || flag == Flag.NODE_COLUMN;
      if (flag == Flag.SEPARATOR ? !used : column && !layout.uses(flag)) {
        throw input.fault("{} does not apply when it is read as {}", flag, layout.format());
      } else if (!used) {
        input.note("Warning: {} has no effect on this file.", flag);
      }
    }
  }

  /** Returns whether each edge is whole as soon as it has been read. */
  public boolean streams() {
    return layout.streams() && input.options().minDegree() == 0;
  }

  /** Returns whether it {@link #streams}, and the nodes are known before the first edge. */
  public boolean knowsNodes() {
    return streams() && (input.options().nodes() != null || layout.declaresNodes());
  }

  /**
   * Reads and checks it all.
   *
   * @throws InputException at the first fault
   */
  public EdgeFile check() {
    return Trials.advise(input, trial -> sample, () -> checked(this::explain));
  }

  private String explain(Note note) {
    return Trials.explain(note, input, trial -> sample);
  }

  private EdgeFile checked(Function<Note, String> wording) {
    Spool spool = new Spool();
    try (EdgeValidator validator =
        new EdgeValidator(input, layout.format(), EdgeFile.writerTo(spool))) {
      read(validator);
      boolean sized =
          Set.of(Format.HIF, Format.HGR, Format.ORLIB, Format.ORLIB_RAIL).contains(layout.format());
      if (validator.positions() == 0 && !sized) {
        throw input.fault("holds no edges");
      }
      String fingerprint = validator.finish(!input.has(Flag.FORMAT) && !layout.transposed());
      return new EdgeFile(
          input, layout, describe(), spool, validator.nodes(), fingerprint, wording);
    } catch (RuntimeException | OutOfMemoryError e) {
      spool.close();
      throw e;
    }
  }

  /**
   * Hands over each edge as soon as it has been read. Needs {@link #streams}.
   *
   * @throws InputException at the first fault
   */
  public void stream(Listener listener) {
    if (!streams()) {
      throw new IllegalStateException("the edges are not whole before the end");
    }
    Trials.advise(input, trial -> sample, () -> new Live(listener).run());
  }

  private String describe() {
    String how = input.sheet() == null ? layout.describe() : layout.format().toString();
    return "Read " + Text.printable(input.name()) + " as " + how + " (" + text.encoding() + ")";
  }

  private void read(EdgeSink sink) {
    LineReader lines = new LineReader(input, text, layout.firstLine());
    if (layout.transposed()) {
      try (Incidences turned = new Incidences(input)) {
        read(lines, new Transposer(turned, sink));
        turned.sendTo(sink);
      }
    } else {
      read(lines, sink);
    }
    if (lines.comments() > 0) {
      input.note("Skipped {comment line}.", lines.comments());
    }
    if (text.assumedWindows()) {
      input.note("The text is not UTF-8. If it is not Windows-1252 either, pass --encoding.");
    }
  }

  private void read(LineReader lines, EdgeSink sink) {
    long first = layout.firstLine();
    switch (layout.format()) {
      case LINES, CSV -> new BasketReader(input, layout, lines).read(sink);
      case PAIRS, LIST, MATRIX -> new TableReader(input, layout, lines).read(sink);
      case HIF -> new HifReader(input, text, first, sink).read();
      case HGR, ORLIB, ORLIB_RAIL -> new NumberReader(input, lines, sink).read(layout.format());
      case JSONL -> {
        if (shape.isMap()) {
          JsonMapReader.read(input, text, first, shape, sink);
        } else {
          new JsonLinesReader(input, text, first, sink).read(shape.keys());
        }
      }
    }
  }

  @Override
  public void close() {
    text.close();
  }

  private final class Live implements EdgeValidator.Target {
    private final Listener listener;
    private final EdgeValidator validator = new EdgeValidator(input, layout.format(), this);
    private boolean started;
    private long edges;
    private long empty;

    Live(Listener listener) {
      this.listener = listener;
    }

    Live run() {
      try (validator) {
        listener.note("Answering line by line, read as " + layout.describe() + ".");
        input.takeNotes().forEach(note -> listener.note(explain(note)));
        read(validator);
        start();
        validator.finish(false);
        List<NodeDegree> nodes = validator.nodes();
        EdgeFile.checkSomeEdge(input, layout, edges);
        listener.note(describe() + ": " + EdgeFile.counts(nodes, edges) + ".");
        Advice.listFew(nodes).ifPresent(listener::note);
        if (empty > 0) {
          input.note("Skipped {empty edge}.", empty);
        }
        input.takeNotes().forEach(note -> listener.note(explain(note)));
        Scarcity scarcity =
            knowsNodes() && !nodes.isEmpty() ? new Scarcity(nodes, input.options()) : null;
        if (scarcity != null && scarcity.isHeldBack()) {
          scarcity.advice().forEach(listener::note);
        }
        return this;
      }
    }

    private void start() {
      if (!started) {
        started = true;
        listener.nodes(validator.nodes().stream().map(node -> node.name).toList());
      }
    }

    @Override
    public void accept(long position, @Nullable String id, List<NodeDegree> nodes) {
      start();
      String name = id == null ? Long.toString(position) : id;
      if (!nodes.isEmpty()) {
        if (edges++ == 0 && layout.format().isTable()) {
          listener.note(layout.explain(name, nodes.get(0).name));
        }
        listener.edge(
            new FileEdge(name, id == null, nodes.stream().map(node -> node.name).toList()));
      } else if (empty++ < Messages.EXAMPLES) {
        warn("The edge '{}' has none of the nodes, and gets no color.", name);
      }
    }

    @Override
    public void warn(String template, String name) {
      listener.note(Messages.format(template, name));
    }
  }
}
