package io.coverstream.files;

import io.coverstream.core.engine.Requirements;
import io.coverstream.files.text.Messages;
import io.coverstream.files.text.ReadOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the nodes' degrees allow, and which flags would allow more. */
final class Scarcity {
  /** The shares of the places that are offered as a tolerance, after one place. */
  private static final int[] PERCENTS = {10, 25, 50};

  private final List<NodeDegree> nodes;
  private final Requirements required;
  private final long[] degrees;

  /** The covers that each node would allow alone, ascending. */
  private final long[] shares;

  private final long bound;

  Scarcity(List<NodeDegree> nodes, ReadOptions options) {
    this.nodes = nodes;
    required = options.requirements().apply(nodes.stream().map(node -> node.name).toList());
    degrees = nodes.stream().mapToLong(node -> node.degree).toArray();
    shares = IntStream.range(0, degrees.length).mapToLong(this::share).sorted().toArray();
    bound = required.bound(degrees);
  }

  Requirements requirements() {
    return required;
  }

  /** Returns whether a few nodes allow far fewer covers than the typical one would. */
  boolean isHeldBack() {
    return bound == 0
        || (bound == 1 && shares[shares.length - 1] > 1)
        || bound * 4 <= shares[shares.length / 2];
  }

  /** Names the scarcest nodes and the flags that get round them; nothing if all are alike. */
  List<String> advice() {
    List<String> lines = new ArrayList<>();
    List<String> absent =
        nodes.stream().filter(node -> node.degree == 0).map(node -> node.name).sorted().toList();
    long max = shares[shares.length - 1];
    if (bound == 0 && !absent.isEmpty()) {
      lines.add(
          Messages.format(
              "No cover is possible: {declared node} never {}: {}.",
              absent.size(),
              absent.size() == 1 ? "occurs" : "occur",
              absent));
    } else if (bound == 0 || shares[0] < max) {
      String scarcest =
          IntStream.range(0, degrees.length)
              .filter(node -> share(node) < Math.max(1, max))
              .boxed()
              .sorted(
                  Comparator.<Integer>comparingLong(this::share)
                      .thenComparing(node -> nodes.get(node).name))
              .limit(Messages.EXAMPLES)
              .map(this::describe)
              .collect(Collectors.joining(", "));
      lines.add(Messages.format("The scarcest nodes allow {cover} at most: {}.", bound, scarcest));
    }
    if (shares[0] < max || bound == 0) {
      offerTolerance(lines);
      offerMinDegree(lines);
    }
    return lines;
  }

  private long share(int node) {
    return degrees[node] / required.need(node);
  }

  private String describe(int node) {
    return Messages.format(
        "'{}' ({edge}{})",
        nodes.get(node).name,
        degrees[node],
        required.need(node) == 1 ? "" : ", need " + required.need(node));
  }

  /** Offers the two least of the usual tolerances that each raise the bound. */
  private void offerTolerance(List<String> lines) {
    SortedMap<Integer, String> usual = new TreeMap<>(Map.of(1, "1"));
    for (int percent : PERCENTS) {
      usual.putIfAbsent(required.places() * percent / 100, percent + "%");
    }
    List<String> offers = new ArrayList<>();
    long best = bound;
    for (Map.Entry<Integer, String> each : usual.headMap(required.places()).entrySet()) {
      long covers =
          new Requirements(degrees.length, required.needs(), each.getKey(), false).bound(degrees);
      if (covers > best && offers.size() < 2) {
        best = covers;
        offers.add(Messages.format("--tolerance {} (up to {cover})", each.getValue(), covers));
      }
    }
    if (!offers.isEmpty()) {
      lines.add("To let each cover lack a few nodes, pass " + String.join(" or ", offers) + ".");
    }
  }

  /** Offers a round degree that keeps half of the nodes or more, if any that raises δ does. */
  private void offerMinDegree(List<String> lines) {
    long[] sorted = Arrays.stream(degrees).sorted().toArray();
    long median = sorted[sorted.length / 2];
    long unit = 1;
    while (unit * 10 <= median) {
      unit *= 10;
    }
    long round = median / unit * unit;
    long threshold =
        round > sorted[0]
            ? round
            : Arrays.stream(sorted).filter(d -> d > sorted[0]).min().orElse(0);
    long kept = Arrays.stream(sorted).filter(d -> d >= threshold).count();
    String offer =
        "To leave out rare nodes, pass --min-degree {} (keeps {} of {node}), or list those that matter with --nodes FILE.";
    if (threshold > 0) {
      lines.add(
          Messages.format(
              offer, threshold, String.format(Locale.ROOT, "%,d", kept), sorted.length));
    }
  }
}
