package io.coverstream.stream.state;

import io.coverstream.core.engine.Engine;
import io.coverstream.stream.store.RowDecoder;
import io.coverstream.stream.store.RowEncoder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * A sketch of a hypergraph's past, in bounded space: its totals at evenly spaced edges, and its
 * last covers.
 *
 * <p>Its row is a version, the latest totals, the spacing, the points and the covers.
 */
public final class History {
  private static final int VERSION = 1;
  private static final int POINTS = 128;
  private static final int RECENT_COVERS = 16;

  /** A color that became a cover; {@code totals.covers()} is its ordinal. */
  public record Cover(long color, Totals totals) {}

  private final List<Totals> points = new ArrayList<>();
  private final Deque<Cover> recent = new ArrayDeque<>(0);
  private long spacing = 16;
  private Totals latest = Totals.NONE;

  History() {}

  void add(Engine engine, StoredAssignment assigned) {
    latest = Totals.of(engine, assigned.time());
    if ((latest.edges() & (spacing - 1)) == 0) {
      points.add(latest);
      if (points.size() == POINTS) {
        spacing *= 2;
        points.removeIf(point -> point.edges() % spacing != 0);
      }
    }
    if (assigned.completesCover()) {
      if (recent.size() == RECENT_COVERS) {
        recent.removeLast();
      }
      recent.addFirst(new Cover(assigned.color(), latest));
    }
  }

  public Totals latest() {
    return latest;
  }

  /** Returns up to 128 points, oldest first, of which the last is {@link #latest}. */
  public List<Totals> points() {
    List<Totals> all = new ArrayList<>(points);
    if (latest.edges() % spacing != 0) {
      all.add(latest);
    }
    return all;
  }

  /** Returns up to 16 covers, newest first. */
  public List<Cover> recentCovers() {
    return List.copyOf(recent);
  }

  long heapBytes() {
    return 128 + 56L * points.size() + 80L * recent.size();
  }

  byte[] encode() {
    RowEncoder out = RowEncoder.versioned(VERSION, 64 + 16 * points.size());
    latest.writeTo(out);
    out.varying(spacing).varying(points.size());
    points.forEach(point -> point.writeTo(out));
    recent.forEach(cover -> cover.totals().writeTo(out.varying(cover.color())));
    return out.toArray();
  }

  static History decode(byte[] row) {
    RowDecoder in = RowDecoder.versioned(VERSION, row, "a checkpoint");
    History history = new History();
    history.latest = Totals.readFrom(in);
    history.spacing = in.varying();
    for (int left = in.varyingInt(); left > 0; left--) {
      history.points.add(Totals.readFrom(in));
    }
    while (in.hasMore()) {
      history.recent.addLast(new Cover(in.varying(), Totals.readFrom(in)));
    }
    return history;
  }
}
