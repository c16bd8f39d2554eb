package io.coverstream.cli.output;

import java.io.PrintWriter;
import java.util.Locale;

/** A progress bar on standard error. It draws only on a terminal. */
public final class Progress implements AutoCloseable {
  private static final int WIDTH = 30;
  private static final long NANOS_BETWEEN_FRAMES = 100_000_000;

  private final PrintWriter err;
  private final String label;
  private final long total;
  private boolean visible;
  private long drawnAt;
  private int drawnWidth;

  /** Starts a bar that is full at {@code total}; with a total of 0 it only counts. */
  public Progress(PrintWriter err, String label, long total) {
    this(err, label, total, StandardStreams.isTerminal(2));
  }

  public Progress(PrintWriter err, String label, long total, boolean visible) {
    this.err = err;
    this.label = label;
    this.total = total;
    this.visible = visible;
  }

  /** Shows how much is done. Cheap enough to call for every edge. */
  public void update(long done) {
    if (!visible) {
      return;
    }
    long now = System.nanoTime();
    if (drawnWidth > 0 && now - drawnAt < NANOS_BETWEEN_FRAMES) {
      return;
    }
    String frame = frame(done);
    err.print('\r' + frame);
    err.flush();
    drawnAt = now;
    drawnWidth = Math.max(drawnWidth, frame.length());
  }

  private String frame(long done) {
    if (total <= 0) {
      return String.format(Locale.ROOT, "%s %,d", label, done);
    }
    double share = Math.min(1, Math.max(0, (double) done / total));
    int filled = (int) (share * WIDTH);
    String bar = "#".repeat(filled) + "-".repeat(WIDTH - filled);
    return String.format(Locale.ROOT, "%s [%s] %3d%%", label, bar, (int) (share * 100));
  }

  /** Wipes the bar, so that a line can be printed. The next update draws it again. */
  public void clear() {
    if (drawnWidth > 0) {
      err.print('\r' + " ".repeat(drawnWidth) + '\r');
      err.flush();
      drawnWidth = 0;
    }
  }

  /** Wipes the bar for good. */
  public void hide() {
    clear();
    visible = false;
  }

  @Override
  public void close() {
    hide();
  }
}
