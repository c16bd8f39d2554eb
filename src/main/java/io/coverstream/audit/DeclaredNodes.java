package io.coverstream.audit;

import io.coverstream.avro.Hypergraph;
import io.coverstream.core.names.Limits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** A hypergraph's nodes and their needs, numbered from 0, as its definition and amendments say. */
final class DeclaredNodes {
  private static final int MAX_DIGITS = 9;

  private final int numbered;
  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> named = new HashMap<>();

  /** Those other than 1. A retired node has 0. */
  private final Map<Integer, Integer> needs = new HashMap<>();

  private final boolean ignoreUnknown;
  final int tolerance;
  final boolean withdrawals;
  private long places;
  private boolean valid = true;

  DeclaredNodes(ScratchRow.Reader in) {
    List<String> listed = in.texts();
    int count = in.integer();
    numbered = listed.isEmpty() ? count : 0;
    places = numbered;
    new LinkedHashSet<>(listed).forEach(name -> add(name, 1));
    ignoreUnknown = in.flag();
    tolerance = in.integer();
    withdrawals = in.flag();
    for (String name : in.texts()) {
      int node = indexOf(name);
      int need = in.integer();
      valid &= node >= 0 && need >= 1;
      setNeed(node, need);
    }
  }

  static ScratchRow toRow(Hypergraph definition) {
    ScratchRow row =
        new ScratchRow()
            .texts(definition.getNodes())
            .number(Objects.requireNonNullElse(definition.getNodeCount(), 0));
    row.flag(definition.getIgnoreUnknownNodes())
        .number(definition.getTolerance())
        .flag(definition.getWithdrawals());
    row.texts(List.copyOf(definition.getNeeds().keySet()));
    definition.getNeeds().values().forEach(row::number);
    return row;
  }

  boolean isValid() {
    return valid && count() >= 1 && places <= Limits.NODES && tolerance >= 0 && tolerance < places;
  }

  /** Returns how many numbers are in use, those of retired nodes included. */
  int count() {
    return numbered + names.size();
  }

  int places() {
    return (int) places;
  }

  int need(int node) {
    return needs.isEmpty() ? 1 : needs.getOrDefault(node, 1);
  }

  String name(int node) {
    return node < numbered ? Integer.toString(node + 1) : names.get(node - numbered);
  }

  int indexOf(String name) {
    Integer node = named.get(name);
    return node != null ? node : numberOf(name);
  }

  /** Gives a name the next number, also if it had one before. */
  int add(String name, int need) {
    named.put(name, count());
    names.add(name);
    places++;
    setNeed(count() - 1, need);
    return count() - 1;
  }

  void setNeed(int node, int need) {
    if (need != need(node)) {
      places += need - need(node);
      needs.put(node, need);
    }
  }

  /** Returns an edge's known nodes, or null if the edge must be refused. */
  @Nullable RoaringBitmap of(List<String> listed) {
    RoaringBitmap nodes = new RoaringBitmap();
    for (String name : listed) {
      int node = indexOf(name);
      if (node >= 0) {
        nodes.add(node);
      } else if (!ignoreUnknown) {
        return null;
      }
    }
    return nodes.isEmpty() ? null : nodes;
  }

  private int numberOf(String name) {
    if (name.isEmpty() || name.length() > MAX_DIGITS || name.charAt(0) == '0') {
      return -1;
    }
    for (int i = 0; i < name.length(); i++) {
      if (name.charAt(i) < '0' || name.charAt(i) > '9') {
        return -1;
      }
    }
    int number = Integer.parseInt(name);
    return number <= numbered ? number - 1 : -1;
  }
}
