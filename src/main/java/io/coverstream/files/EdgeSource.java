package io.coverstream.files;

import io.coverstream.core.names.Text;
import io.coverstream.files.NodeTable.Node;
import java.io.InputStream;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** An open file whose layout is known. It can be read once: checked as a whole, or live. */
public final class EdgeSource implements AutoCloseable {
  /** Takes a live reading's results as they come. */
  public interface Listener {
    /** Called once, before any edge. */
    void nodes(List<String> nodes);

    /** The next edge that is not empty. */
    void edge(Edge edge);

    /** Something to tell the user. */
    void note(String note);
  }

  private final Reading reading;
  private final TextInput text;
  private final Layout layout;

  private EdgeSource(Reading reading, TextInput text, Layout layout) {
    this.reading = reading;
    this.text = text;
    this.layout = layout;
  }

  /**
   * Opens a file.
   *
   * @param progress is told how many bytes have been read
   * @throws InputException if it cannot be opened, or its layout is in doubt
   */
  public static EdgeSource open(String file, ReadOptions options, LongConsumer progress) {
    return open(file, ByteInput.openFile(file), options, false, progress);
  }

  /**
   * Takes over a stream.
   *
   * @param live whether its writer may be waiting for answers; if it pauses, the layout is then
   *     judged on the lines so far
   */
  public static EdgeSource open(
      String name, InputStream in, ReadOptions options, boolean live, LongConsumer progress) {
    Reading reading = new Reading(name, options);
    ByteInput bytes = new ByteInput(in, progress);
    try {
      TextInput text = new TextInput(reading, bytes);
      Layout layout = Detector.detect(reading, text, live);
      checkFlagsApply(reading, layout);
      return new EdgeSource(reading, text, layout);
    } catch (RuntimeException e) {
      bytes.close();
      throw e;
    } catch (OutOfMemoryError e) {
      bytes.close();
      throw InputException.outOfMemory(name);
    }
  }

  private static void checkFlagsApply(Reading reading, Layout layout) {
    ReadOptions options = reading.options();
    boolean columns = options.edgeColumn() != null || options.nodeColumn() != null;
    if (columns && layout.columns() == null && layout.format() != Format.JSONL) {
      throw reading.fault("has no columns to choose when read as " + layout.format());
    }
    Character separator = options.separator();
    if (separator != null && separator != layout.separator()) {
      throw reading.fault("--separator does not apply when it is read as " + layout.format());
    }
  }

  /** Returns whether the nodes are known before the first edge, so that it can be read live. */
  public boolean knowsNodes() {
    return layout.streams()
        && reading.options().minDegree() == 0
        && (reading.options().nodes() != null || layout.declaresNodes());
  }

  /**
   * Reads and checks it all.
   *
   * @throws InputException at the first fault
   */
  public EdgeFile check() {
    Spool spool = new Spool();
    try {
      return check(spool);
    } catch (RuntimeException e) {
      spool.close();
      throw e;
    } catch (OutOfMemoryError e) {
      spool.close();
      throw InputException.outOfMemory(reading.file());
    }
  }

  private EdgeFile check(Spool spool) {
    try (Intake intake =
        new Intake(reading, layout.format() == Format.JSONL, EdgeFile.writerTo(spool))) {
      read(intake);
      boolean sized =
          Set.of(Format.HIF, Format.HGR, Format.ORLIB, Format.ORLIB_RAIL).contains(layout.format());
      if (intake.positions() == 0 && !sized) {
        throw reading.fault("holds no edges");
      }
      String fingerprint = intake.finish(isHeaderless());
      long records = intake.positions() - intake.repeats();
      return new EdgeFile(reading, describe(), spool, records, intake.nodes(), fingerprint);
    }
  }

  /**
   * Hands over each edge as soon as it has been read. Needs {@link #knowsNodes}.
   *
   * @throws InputException at the first fault
   */
  public void stream(Listener listener) {
    if (!knowsNodes()) {
      throw new IllegalStateException("the nodes are not known in advance");
    }
    try {
      new Live(listener).run();
    } catch (OutOfMemoryError e) {
      throw InputException.outOfMemory(reading.file());
    }
  }

  private boolean isHeaderless() {
    return layout.format() == Format.LINES || layout.format() == Format.CSV;
  }

  private String describe() {
    return "Read "
        + Text.printable(reading.file())
        + " as "
        + layout.describe()
        + " ("
        + text.encoding()
        + ")";
  }

  private void read(EdgeSink sink) {
    LineReader lines = new LineReader(reading, text, layout.firstLine());
    switch (layout.format()) {
      case LINES, CSV -> new BasketReader(reading, layout, lines).read(sink);
      case PAIRS, LIST, MATRIX -> new TableReader(reading, layout, lines, sink).read();
      case JSONL ->
          new JsonLinesReader(reading, new JsonInput(reading, text, layout.firstLine()), sink)
              .read();
      case HIF ->
          new HifReader(reading, new JsonInput(reading, text, layout.firstLine()), sink).read();
      case HGR, ORLIB, ORLIB_RAIL -> readNumbers(lines, sink);
    }
    if (lines.comments() > 0) {
      reading.note("Skipped " + Words.count(lines.comments(), "comment line") + ".");
    }
    if (text.assumedWindows()) {
      reading.note("The text is not UTF-8. If it is not Windows-1252 either, pass --encoding.");
    }
  }

  private void readNumbers(LineReader lines, EdgeSink sink) {
    try {
      new NumberReader(reading, lines, sink).read(layout.format());
    } catch (InputException e) {
      throw reading.options().format() != null
          ? e
          : e.with("read as " + layout.format() + "; --format chooses another");
    }
  }

  @Override
  public void close() {
    text.close();
  }

  private final class Live implements Intake.Target {
    private final Listener listener;
    private final Intake intake = new Intake(reading, layout.format() == Format.JSONL, this);
    private boolean started;
    private long edges;
    private long empty;

    Live(Listener listener) {
      this.listener = listener;
    }

    void run() {
      try (intake) {
        listener.note("Answering line by line, read as " + layout.describe() + ".");
        reading.takeNotes().forEach(listener::note);
        read(intake);
        start();
        intake.finish(false);
        List<Node> nodes = intake.nodes();
        listener.note(EdgeFile.summary(describe(), nodes, edges));
        if (empty > 0) {
          reading.note("Skipped " + Words.count(empty, "empty edge") + ".");
        }
        reading.takeNotes().forEach(listener::note);
        if (Advice.isHeldBack(nodes)) {
          Advice.onScarcity(nodes).forEach(listener::note);
        }
      }
    }

    private void start() {
      if (!started) {
        started = true;
        listener.nodes(intake.nodes().stream().map(node -> node.name).toList());
      }
    }

    @Override
    public void accept(long position, @Nullable String id, List<Node> nodes) {
      start();
      String name = id == null ? Long.toString(position) : id;
      if (!nodes.isEmpty()) {
        edges++;
        listener.edge(new Edge(name, id == null, nodes.stream().map(node -> node.name).toList()));
      } else if (empty++ < Words.EXAMPLES) {
        listener.note(
            "The edge " + Text.quote(name) + " has none of the nodes, and gets no color.");
      }
    }

    @Override
    public void unlisted(String node) {
      listener.note("--nodes does not list " + Text.quote(node) + ", so it is left out.");
    }

    @Override
    public void repeated(String id) {
      if (intake.repeats() <= Words.EXAMPLES) {
        listener.note("The edge " + Text.quote(id) + " is a duplicate, and keeps its color.");
      }
    }
  }
}
