package io.coverstream.core.engine;

/**
 * The paper's algorithm: the color of the window that leaves the least potential.
 *
 * <p>A color lowers the potential of just those nodes whose palette holds it and that are not yet
 * credited with it. So each palette is a search of its own, among the nodes in that phase.
 */
final class DetChooser implements ColorChooser {
  private static final ColorSet NO_CREDITS = new ColorSet();

  private final Phases phases;

  DetChooser(Phases phases) {
    this.phases = phases;
  }

  @Override
  public long choose(CurrentEdge edge) {
    long palettes = 0;
    for (int i = 0; i < edge.size(); i++) {
      palettes |= 1L << edge.node(i).phase;
    }
    GainSearch search = GainSearch.start();
    for (int palette = phases.firstPalette(); palette <= phases.lastPalette(); palette++) {
      if ((palettes >>> palette & 1) == 0) {
        continue;
      }
      for (int i = 0; i < edge.size(); i++) {
        Node node = edge.node(i);
        if (node.phase == palette) {
          search.add(node.credits == null ? NO_CREDITS : node.credits, Phases.gain(node));
        }
      }
      search.scan(Phases.paletteSize(palette), Phases.lastColor(palette));
    }
    return search.bestColor();
  }
}
