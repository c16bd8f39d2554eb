package io.coverstream.core.engine;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The stored form of what withdrawals and amendments add to an engine. {@link CheckpointCodec}
 * gives it its rows and its version.
 *
 * <pre>
 * mending edges, whether it is amended, and if so: retired nodes (list), due colors (list),
 * additions, and for each: needs (list), finished (set), those of them that were broken (list), covers
 *
 * Version 3 has the exempt colors as finished, and the edges before in place of the broken ones.
 * With withdrawals, it has after the mending edges: broken colors (set), stalled colors (set),
 * pages, and for each: its word, the open places of its 64 colors
 * </pre>
 */
final class ChangesCodec {
  private ChangesCodec() {}

  static void write(Covers covers, RowEncoder out) {
    AmendmentState amendments = covers.amendments;
    out.varLong(covers.vacancies == null ? 0 : covers.vacancies.mendingEdges);
    if (covers.vacancies != null) {
      writeColors(covers.vacancies, out);
    }
    out.varLong(amendments == null ? 0 : 1);
    if (amendments != null) {
      writeList(amendments.retired, out);
      writeList(amendments.due, out);
      out.varLong(amendments.additions.size());
      for (AmendmentState.Addition addition : amendments.additions.values()) {
        writeList(addition.needs(), out);
        CheckpointCodec.writeSet(addition.exempt(), out);
        out.varLong(addition.edges()).varLong(addition.covers());
      }
    }
  }

  /** Also gives the fresh nodes and colors the shape that the amendments left them in. */
  static void read(Covers covers, NodeTable nodes, ColorTable table, int version, RowDecoder in) {
    long mendingEdges = in.varLong();
    if (covers.vacancies != null) {
      covers.vacancies.mendingEdges = mendingEdges;
      if (version > 2) {
        readColors(covers.vacancies, in);
      }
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
      ColorSet exempt = CheckpointCodec.readSet(in);
      if (version == 2) {
        readList(in).forEach(exempt::remove);
      }
      long edges = version == 2 ? 0 : in.varLong();
      amendments.add(nodes.size(), new AmendmentState.Addition(needs, exempt, in.varLong(), edges));
      nodes.extend(needs);
    }
    amendments.retired.forEach(nodes::retire);
    table.amend(IntStream.range(0, nodes.size()).map(nodes::need).sum(), color -> 0);
  }

  /** Writes a node's open places: each layer's number plus 1 with its set, and then 0. */
  static void writeNode(Vacancies vacancies, int node, RowEncoder out) {
    for (int layer = 0; layer < Vacancies.LAYERS; layer++) {
      if (vacancies.layer(layer, node).storedLength() > 0) {
        CheckpointCodec.writeSet(vacancies.layer(layer, node), out.varLong(layer + 1L));
      }
    }
    out.varLong(0);
  }

  static void readNode(Vacancies vacancies, int node, RowDecoder in) {
    for (int next = in.varInt(); next > 0; next = in.varInt()) {
      vacancies.setLayer(next - 1, node, CheckpointCodec.readSet(in));
    }
  }

  /** Reads the row that version 2 has for each color with open places. */
  static void readVacancies(Vacancies vacancies, long color, RowDecoder in) {
    vacancies.reset(color, Vacancies.Standing.valueOf(CheckpointCodec.readName(in)));
    Iterator<Long> nodes = readList(in).iterator();
    readList(in).forEach(count -> vacancies.put(color, nodes.next().intValue(), count.intValue()));
  }

  private static void writeColors(Vacancies vacancies, RowEncoder out) {
    CheckpointCodec.writeSet(vacancies.broken, out);
    CheckpointCodec.writeSet(vacancies.stalled, out);
    out.varLong(vacancies.totals.size());
    new TreeMap<>(vacancies.totals)
        .forEach(
            (word, page) -> {
              out.varLong(word);
              Arrays.stream(page, 0, Long.SIZE).forEach(out::varLong);
            });
  }

  private static void readColors(Vacancies vacancies, RowDecoder in) {
    vacancies.broken = CheckpointCodec.readSet(in);
    vacancies.stalled = CheckpointCodec.readSet(in);
    vacancies.forEachBroken(color -> vacancies.brokenOrStalled++);
    for (long left = in.varLong(); left > 0; left--) {
      long word = in.varLong();
      for (int bit = 0; bit < Long.SIZE; bit++) {
        vacancies.addToTotal(ColorSet.colorAt(word, bit), in.varInt());
      }
    }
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
