package io.coverstream.cli.options;

import io.coverstream.core.engine.Requirements;
import io.coverstream.core.names.NodeNames;
import io.coverstream.core.names.Text;
import io.coverstream.settings.UsageException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Option;

/** The flags that say what a color must hold to be a cover. */
public final class RequirementOptions {
  private static final Pattern TOLERANCE =
      Pattern.compile("([0-9]{1,9})|([0-9]{1,3}(?:\\.[0-9]{1,9})?)%");

  @Option(
      names = "--need",
      paramLabel = "NODE=K",
      description = "A cover needs this node in K of its edges, not in 1. May be repeated.")
  private List<String> needs = new ArrayList<>();

  @Option(
      names = "--tolerance",
      paramLabel = "T",
      description =
          "A cover may lack T places, or a share of them such as 10%%. A node has a place for each edge that it needs.")
  private String tolerance = "0";

  boolean isGiven() {
    return !needs.isEmpty() || hasTolerance();
  }

  boolean hasTolerance() {
    return !tolerance.equals("0");
  }

  /** Refuses what is wrong whatever the nodes are, so that no long read comes first. */
  void check() {
    parseNeeds(needs);
    tolerance(1);
  }

  /**
   * Returns the requirements for these nodes.
   *
   * @param listed the needs from a file of nodes, over which the flags win
   */
  public Requirements of(NodeNames names, Map<String, Integer> listed) {
    Map<String, Integer> all = new HashMap<>(listed);
    all.putAll(parseNeeds(needs));
    try {
      return Requirements.of(
          names, all, tolerance(Requirements.of(names, all, 0, false).places()), false);
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
  }

  /** Reads values of {@code --need}. A name may hold an equals sign, so the last one splits. */
  public static Map<String, Integer> parseNeeds(List<String> given) {
    Map<String, Integer> needs = new LinkedHashMap<>();
    for (String each : given) {
      int split = each.lastIndexOf('=');
      if (split < 1 || !each.substring(split + 1).matches("-?[0-9]{1,9}")) {
        throw new UsageException(
            "--need takes NODE=K, such as first-aid=2, not " + Text.quote(each));
      }
      int need = Integer.parseInt(each.substring(split + 1));
      if (needs.merge(each.substring(0, split), need, (first, again) -> first) != need) {
        throw new UsageException(
            "--need gives " + Text.quote(each.substring(0, split)) + " two different needs");
      }
    }
    return needs;
  }

  private int tolerance(int places) {
    Matcher given = TOLERANCE.matcher(tolerance);
    if (!given.matches()) {
      throw new UsageException(
          "--tolerance takes a count such as 3, or a share such as 10%, not "
              + Text.quote(tolerance));
    }
    return given.group(1) != null
        ? Integer.parseInt(given.group(1))
        : new BigDecimal(given.group(2))
            .multiply(BigDecimal.valueOf(places))
            .movePointLeft(2)
            .intValue();
  }
}
