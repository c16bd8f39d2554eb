package io.coverstream.core.engine;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * The stored form of what withdrawals and amendments add to an engine. {@link CheckpointCodec}
 * gives it its rows and its version.
 *
 * <pre>
 * mending edges, whether it is amended, and if so: retired nodes (list), due colors (list),
 * additions, and for each: needs (list), finished (set), broken (list), covers
 * </pre>
 */
final class ChangesCodec {
  private ChangesCodec() {}

  static void write(Covers covers, CheckpointBuffer out) {
    Amendments amendments = covers.amendments;
    out.putVarint(covers.opened == null ? 0 : covers.opened.mendingEdges);
    out.putVarint(amendments == null ? 0 : 1);
    if (amendments != null) {
      writeList(amendments.retired, out);
      writeList(amendments.due, out);
      out.putVarint(amendments.additions.size());
      for (Amendments.Addition addition : amendments.additions.values()) {
        writeList(addition.needs(), out);
        CheckpointCodec.writeSet(addition.finished(), out);
        writeList(addition.broken(), out);
        out.putVarint(addition.covers());
      }
    }
  }

  /** Also gives the fresh nodes and colors the shape that the amendments left them in. */
  static void read(Covers covers, NodeTable nodes, ColorTable table, CheckpointBuffer in) {
    long mendingEdges = in.getVarint();
    if (covers.opened != null) {
      covers.opened.mendingEdges = mendingEdges;
    }
    if (in.getVarint() == 0) {
      return;
    }
    Amendments amendments = new Amendments();
    covers.amendments = amendments;
    readList(in).forEach(node -> amendments.retired.add(node.intValue()));
    amendments.due.addAll(readList(in));
    for (long left = in.getVarint(); left > 0; left--) {
      List<Integer> needs = readList(in).stream().map(Long::intValue).toList();
      amendments.additions.put(
          nodes.size(),
          new Amendments.Addition(
              needs, CheckpointCodec.readSet(in), new TreeSet<>(readList(in)), in.getVarint()));
      nodes.extend(needs);
    }
    amendments.retired.forEach(nodes::retire);
    table.amend(IntStream.range(0, nodes.size()).map(nodes::need).sum(), color -> 0);
  }

  /** Writes nothing for a color with no open places, which has no row. */
  static void writeOpened(OpenedPlaces opened, long color, CheckpointBuffer out) {
    OpenedPlaces.Standing standing = opened.standing(color);
    if (standing != OpenedPlaces.Standing.ORDINARY || opened.total(color) > 0) {
      out.putText(standing.name());
      writeList(opened.of(color).keySet(), out);
      writeList(opened.of(color).values(), out);
    }
  }

  static void readOpened(OpenedPlaces opened, long color, CheckpointBuffer in) {
    opened.set(color, Map.of(), OpenedPlaces.Standing.valueOf(in.getText()));
    Iterator<Long> nodes = readList(in).iterator();
    readList(in).forEach(count -> opened.put(color, nodes.next().intValue(), count.intValue()));
  }

  private static void writeList(Collection<? extends Number> numbers, CheckpointBuffer out) {
    out.putVarint(numbers.size());
    numbers.forEach(number -> out.putVarint(number.longValue()));
  }

  private static List<Long> readList(CheckpointBuffer in) {
    List<Long> numbers = new ArrayList<>();
    for (long left = in.getVarint(); left > 0; left--) {
      numbers.add(in.getVarint());
    }
    return numbers;
  }
}
