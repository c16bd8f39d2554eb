package io.coverstream.stream.state;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.core.engine.Engine;
import io.coverstream.stream.state.ids.StoredAssignment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A sketch of a hypergraph's past, in bounded space: its totals at evenly spaced edges, and its
 * last covers.
 *
 * <p>Its row is a version, the latest totals, the spacing, the points and the covers. Version 2 has
 * the revision, the last amendment's id and {@link #unindexedUntil} after the spacing, and the
 * bound after each point. Version 3, which only a hypergraph with changes needs, has the time of
 * the last edge and the last withdrawals before the points.
 */
public final class History {
  private static final int VERSION = 3;
  private static final int POINTS = 128;
  private static final int RECENT = 16;

  /** A color that became a cover; {@code totals.covers()} is its ordinal. */
  public record Cover(long color, Totals totals) {}

  /** An edge that left its color. */
  public record Departure(String edgeId, long color, long time) {}

  private final List<Totals> points = new ArrayList<>();
  private final Deque<Cover> recent = new ArrayDeque<>(0);

  private final Deque<Departure> departures = new ArrayDeque<>(0);

  /** By a point's edges: its bound, where that is not its δ. */
  private final Map<Long, Long> bounds = new HashMap<>(0);

  private long spacing = 16;
  private long revision;
  private String amendmentId = "";
  private long unindexedUntil;
  private long lastEdgeTime;
  private Totals latest = Totals.NONE;

  History() {}

  void add(Engine engine, StoredAssignment assigned) {
    latest = Totals.of(engine, assigned.time());
    lastEdgeTime = assigned.time();
    if ((latest.edges() & (spacing - 1)) == 0) {
      points.add(latest);
      if (!engine.outlook().isBoundMinDegree()) {
        bounds.put(latest.edges(), engine.outlook().bound());
      }
      if (points.size() == POINTS) {
        spacing *= 2;
        points.removeIf(point -> point.edges() % spacing != 0);
        bounds.keySet().removeIf(edges -> edges % spacing != 0);
      }
    }
    if (assigned.completesCover()) {
      completed(assigned.color());
    }
  }

  /** Takes the totals after a change or one of its steps. */
  void update(Engine engine, long time) {
    latest = Totals.of(engine, time);
  }

  /** Counts a withdrawal or, with its id, an amendment. */
  void revise(@Nullable String amendment) {
    revision++;
    amendmentId = amendment == null ? amendmentId : amendment;
  }

  void completed(long color) {
    if (recent.size() == RECENT) {
      recent.removeLast();
    }
    recent.addFirst(new Cover(color, latest));
  }

  void left(Departure departure) {
    if (departures.size() == RECENT) {
      departures.removeLast();
    }
    departures.addFirst(departure);
  }

  void broke(long color) {
    recent.removeIf(cover -> cover.color() == color);
  }

  /** Returns how many withdrawals and amendments there have been. */
  public long revision() {
    return revision;
  }

  /** Returns the id of the last amendment, or an empty string. */
  public String amendmentId() {
    return amendmentId;
  }

  /** Returns the time of the last edge that release 1.0 checkpointed, or 0. */
  long unindexedUntil() {
    return unindexedUntil;
  }

  /** Returns the bound at one of the {@link #points} before the last. */
  public long boundAt(Totals point) {
    return bounds.getOrDefault(point.edges(), point.minDegree());
  }

  public Totals latest() {
    return latest;
  }

  /** Returns up to 128 points, oldest first, of which the last is {@link #latest}. */
  public List<Totals> points() {
    List<Totals> all = new ArrayList<>(points);
    all.removeIf(point -> point.edges() == latest.edges());
    if (latest.edges() > 0) {
      all.add(latest);
    }
    return all;
  }

  /** Returns up to 16 covers, newest first. */
  public List<Cover> recentCovers() {
    return List.copyOf(recent);
  }

  /** Returns up to 16 withdrawals, newest first. */
  public List<Departure> recentDepartures() {
    return List.copyOf(departures);
  }

  /** Returns when the last edge came, or 0 if none has or if release 1.1 did not keep that. */
  public long lastEdgeTime() {
    return lastEdgeTime;
  }

  long heapBytes() {
    return 128
        + 150L * departures.size()
        + 56L * points.size()
        + 80L * bounds.size()
        + 80L * recent.size();
  }

  byte[] encode() {
    RowEncoder out = RowEncoder.versioned(revision == 0 ? 2 : VERSION, 64 + 16 * points.size());
    latest.writeTo(out);
    out.varLong(spacing).varLong(revision).text(amendmentId).varLong(unindexedUntil);
    if (revision > 0) {
      out.varLong(lastEdgeTime).varLong(departures.size());
      departures.forEach(
          each -> out.text(each.edgeId()).varLong(each.color()).varLong(each.time()));
    }
    out.varLong(points.size());
    for (Totals point : points) {
      point.writeTo(out);
      out.varLong(boundAt(point));
    }
    recent.forEach(cover -> cover.totals().writeTo(out.varLong(cover.color())));
    return out.toArray();
  }

  static History decode(byte[] row) {
    RowDecoder in = RowDecoder.versioned(VERSION, row, "a checkpoint");
    History history = new History();
    history.latest = Totals.readFrom(in);
    history.spacing = in.varLong();
    boolean hasChanges = row[0] > 1;
    if (hasChanges) {
      history.revision = in.varLong();
      history.amendmentId = in.text();
    }
    history.unindexedUntil = hasChanges ? in.varLong() : history.latest.time();
    history.lastEdgeTime =
        row[0] > 2 ? in.varLong() : history.revision == 0 ? history.latest.time() : 0;
    for (int left = row[0] > 2 ? in.varInt() : 0; left > 0; left--) {
      history.departures.addLast(new Departure(in.text(), in.varLong(), in.varLong()));
    }
    for (int left = in.varInt(); left > 0; left--) {
      Totals point = Totals.readFrom(in);
      history.points.add(point);
      long bound = hasChanges ? in.varLong() : point.minDegree();
      if (bound != point.minDegree()) {
        history.bounds.put(point.edges(), bound);
      }
    }
    while (in.hasMore()) {
      history.recent.addLast(new Cover(in.varLong(), Totals.readFrom(in)));
    }
    return history;
  }
}
