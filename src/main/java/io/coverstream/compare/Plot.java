package io.coverstream.compare;

import io.coverstream.core.Policy;
import io.coverstream.core.names.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Draws a comparison as SVG: covers against edges for every policy, under the bound. */
public final class Plot {
  private static final int WIDTH = 820;
  private static final int HEIGHT = 460;
  private static final int LEFT = 76;
  private static final int RIGHT = WIDTH - 210;
  private static final int TOP = 72;
  private static final int BOTTOM = HEIGHT - 56;
  private static final int LABEL_HEIGHT = 17;
  private static final int TITLE_CHARS = 48;
  private static final String INK = "#24292f";
  private static final String FAINT = "#6e7781";

  /** A line's name, written beside its end. */
  private record Label(String text, String color, long value) {}

  private final StringBuilder svg = new StringBuilder();
  private final Comparison comparison;
  private final long edges;
  private final long top;

  private Plot(Comparison comparison) {
    this.comparison = comparison;
    this.edges = comparison.positions().get(comparison.positions().size() - 1);
    this.top = Math.max(1, comparison.bound());
  }

  /** Returns a document that needs no other file, with the stream's {@code name} in its title. */
  public static String svg(Comparison comparison, String name) {
    return new Plot(comparison).draw(name);
  }

  private String draw(String name) {
    String title = "Complete covers as edges arrive: " + xml(name);
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d' role='img' font-family='Helvetica, Arial, sans-serif' font-size='13'>",
        WIDTH, HEIGHT, WIDTH, HEIGHT);
    add("<title>%s</title>", title);
    add("<rect width='%d' height='%d' fill='#ffffff'/>", WIDTH, HEIGHT);
    add(
        "<text x='%d' y='28' font-size='17' font-weight='bold' fill='%s'>%s</text>",
        LEFT, INK, title);
    add(
        "<text x='%d' y='48' fill='%s'>Nodes: %,d. Edges: %,d. No method can make more covers than "
            + (comparison.boundName().equals("δ") ? "δ, the minimum degree" : "the bound")
            + ".</text>",
        LEFT,
        FAINT,
        comparison.nodes(),
        edges);
    axes();
    List<Label> labels = new ArrayList<>();

    labels.add(new Label(comparison.boundName() + " (dashed)", INK, comparison.bound()));
    labels.add(
        new Label(
            comparison.offline() == comparison.bound() ? "offline, optimal" : "offline search",
            INK,
            comparison.offline()));
    for (int i = comparison.runs().size() - 1; i >= 0; i--) {
      Comparison.Run run = comparison.runs().get(i);
      line(
          run.curve(),
          color(run.policy()),
          run.target() > 0
              ? "stroke-width='1.8' stroke-dasharray='2 3'"
              : run.policy() == Policy.GUARDED ? "stroke-width='3'" : "stroke-width='1.8'");
      labels.add(2, new Label(run.name(), color(run.policy()), run.covers()));
    }
    line(comparison.bounds(), INK, "stroke-width='1.2' stroke-dasharray='5 4'");
    add("<circle cx='%d' cy='%.1f' r='4' fill='%s'/>", RIGHT, y(comparison.offline()), INK);
    labels(labels);
    add("</svg>");
    return svg.toString();
  }

  /** From Okabe and Ito's palette, which color-blind readers can tell apart. */
  private static String color(Policy policy) {
    return switch (policy) {
      case GUARDED -> "#0072b2";
      case DET -> "#d55e00";
      case GREEDY -> "#009e73";
      case RANDOM -> "#cc79a7";
      case KNOWN_DEGREE -> "#e69f00";
    };
  }

  private void axes() {
    for (long covers = 0; covers <= top; covers += tick(top)) {
      add(
          "<path d='M%d %.1fH%d' stroke='%s'/>",
          LEFT, y(covers), RIGHT, covers == 0 ? FAINT : "#e6e8eb");
      add(
          "<text x='%d' y='%.1f' text-anchor='end' fill='%s'>%,d</text>",
          LEFT - 8, y(covers) + 4, FAINT, covers);
    }
    for (long at = 0; at <= edges; at += tick(edges)) {
      add("<path d='M%.1f %dv5' stroke='%s'/>", x(at), BOTTOM, FAINT);
      add(
          "<text x='%.1f' y='%d' text-anchor='middle' fill='%s'>%,d</text>",
          x(at), BOTTOM + 20, FAINT, at);
    }
    add(
        "<text x='%d' y='%d' text-anchor='middle' fill='%s'>edges so far</text>",
        (LEFT + RIGHT) / 2, HEIGHT - 14, INK);
    add(
        "<text transform='translate(18 %d) rotate(-90)' text-anchor='middle' fill='%s'>covers</text>",
        (TOP + BOTTOM) / 2, INK);
  }

  /** Returns 1, 2 or 5 times a power of ten, such that an axis has at most seven ticks. */
  private static long tick(long range) {
    for (long power = 1; ; power *= 10) {
      for (long step : new long[] {power, 2 * power, 5 * power}) {
        if (range / step < 7) {
          return step;
        }
      }
    }
  }

  /** Draws steps where every edge is sampled, since covers do not come in fractions. */
  private void line(List<Long> values, String color, String style) {
    boolean steps = values.size() > edges;
    StringBuilder path = new StringBuilder();
    for (int i = 0; i < values.size(); i++) {
      double x = x(comparison.positions().get(i));
      double y = y(values.get(i));
      path.append(
          steps && i > 0
              ? String.format(Locale.ROOT, "H%.1fV%.1f", x, y)
              : String.format(Locale.ROOT, "%s%.1f %.1f", i == 0 ? "M" : "L", x, y));
    }
    add("<path d='%s' fill='none' stroke='%s' stroke-linejoin='round' %s/>", path, color, style);
  }

  /** Puts each label as near its line's end as it can be without touching another. */
  private void labels(List<Label> labels) {
    labels.sort(Comparator.comparingLong(Label::value).reversed());
    double[] ys = new double[labels.size()];
    for (int i = 0; i < ys.length; i++) {
      ys[i] = Math.max(y(labels.get(i).value()), i == 0 ? TOP : ys[i - 1] + LABEL_HEIGHT);
    }
    for (int i = ys.length - 1; i >= 0; i--) {
      ys[i] = Math.min(ys[i], i == ys.length - 1 ? BOTTOM : ys[i + 1] - LABEL_HEIGHT);
      Label label = labels.get(i);
      add(
          "<path d='M%d %.1fL%d %.1f' stroke='%s'/>",
          RIGHT + 6, y(label.value()), RIGHT + 20, ys[i], label.color());
      add(
          "<text x='%d' y='%.1f' fill='%s'><tspan font-weight='bold'>%,d</tspan> %s</text>",
          RIGHT + 24, ys[i] + 4, label.color(), label.value(), label.text());
    }
  }

  private double x(long position) {
    return LEFT + (RIGHT - LEFT) * (double) position / Math.max(1, edges);
  }

  private double y(long covers) {
    return BOTTOM - (BOTTOM - TOP) * (double) covers / top;
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not among our dependencies.
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  private static String xml(String name) {
    StringBuilder text = new StringBuilder();
    Text.printable(name)
        .codePoints()
        .limit(TITLE_CHARS)
        .filter(c -> c != 0xFFFE && c != 0xFFFF && Character.getType(c) != Character.SURROGATE)
        .forEach(text::appendCodePoint);
    return text.toString().replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
