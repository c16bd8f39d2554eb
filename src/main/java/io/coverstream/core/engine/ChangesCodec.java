package io.coverstream.core.engine;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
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

  static void write(Covers covers, RowEncoder out) {
    AmendmentState amendments = covers.amendments;
    out.varLong(covers.vacancies == null ? 0 : covers.vacancies.mendingEdges);
    out.varLong(amendments == null ? 0 : 1);
    if (amendments != null) {
      writeList(amendments.retired, out);
      writeList(amendments.due, out);
      out.varLong(amendments.additions.size());
      for (AmendmentState.Addition addition : amendments.additions.values()) {
        writeList(addition.needs(), out);
        CheckpointCodec.writeSet(addition.finished(), out);
        writeList(addition.broken(), out);
        out.varLong(addition.covers());
      }
    }
  }

  /** Also gives the fresh nodes and colors the shape that the amendments left them in. */
  static void read(Covers covers, NodeTable nodes, ColorTable table, RowDecoder in) {
    long mendingEdges = in.varLong();
    if (covers.vacancies != null) {
      covers.vacancies.mendingEdges = mendingEdges;
    }
    if (in.varLong() == 0) {
      return;
    }
    AmendmentState amendments = new AmendmentState();
    covers.amendments = amendments;
    readList(in).forEach(node -> amendments.retired.add(node.intValue()));
    amendments.due.addAll(readList(in));
    for (long left = in.varLong(); left > 0; left--) {
      List<Integer> needs = readList(in).stream().map(Long::intValue).toList();
      amendments.additions.put(
          nodes.size(),
          new AmendmentState.Addition(
              needs, CheckpointCodec.readSet(in), new TreeSet<>(readList(in)), in.varLong()));
      nodes.extend(needs);
    }
    amendments.retired.forEach(nodes::retire);
    table.amend(IntStream.range(0, nodes.size()).map(nodes::need).sum(), color -> 0);
  }

  /** Writes nothing for a color with no open places, which has no row. */
  static void writeVacancies(Vacancies vacancies, long color, RowEncoder out) {
    Vacancies.Standing standing = vacancies.standing(color);
    if (standing != Vacancies.Standing.ORDINARY || vacancies.total(color) > 0) {
      CheckpointCodec.writeName(standing.name(), out);
      writeList(vacancies.of(color).keySet(), out);
      writeList(vacancies.of(color).values(), out);
    }
  }

  static void readVacancies(Vacancies vacancies, long color, RowDecoder in) {
    vacancies.set(color, Map.of(), Vacancies.Standing.valueOf(CheckpointCodec.readName(in)));
    Iterator<Long> nodes = readList(in).iterator();
    readList(in).forEach(count -> vacancies.put(color, nodes.next().intValue(), count.intValue()));
  }

  private static void writeList(Collection<? extends Number> numbers, RowEncoder out) {
    out.varLong(numbers.size());
    numbers.forEach(number -> out.varLong(number.longValue()));
  }

  private static List<Long> readList(RowDecoder in) {
    List<Long> numbers = new ArrayList<>();
    for (long left = in.varLong(); left > 0; left--) {
      numbers.add(in.varLong());
    }
    return numbers;
  }
}
