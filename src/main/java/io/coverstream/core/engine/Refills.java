package io.coverstream.core.engine;

import io.coverstream.core.engine.Vacancies.Standing;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Chooses among colors by what they really hold, where {@link Vacancies} would mislead the
 * proposer. Its choices follow from the stored state alone, and a replay does not ask for them.
 */
final class Refills {
  /** Bounds the broken colors that one edge looks at. */
  private static final int CANDIDATES = 64;

  // These bound the search for a fuller color.
  private static final int LEVELS = 16;
  private static final int WORDS_PER_LEVEL = 256;

  private final Covers covers;
  private final Vacancies vacancies;

  /** The colors that have never been covers, by how many places they lack. Made when needed. */
  private @Nullable NavigableMap<Integer, ColorSet> levels;

  Refills(Covers covers, Vacancies vacancies) {
    this.covers = covers;
    this.vacancies = vacancies;
  }

  /** Returns the color that an edge is wanted in before the proposer is asked, or else 0. */
  long wanted(CurrentEdge edge, long former) {
    if (former != 0 && left(edge, former) < covers.missingPlaces(former)) {
      return former;
    } else if (vacancies.brokenOrStalled == 0) {
      return 0;
    }
    long broken = bestToMend(edge, Standing.BROKEN);
    return broken != 0 ? broken : orFuller(edge, bestToMend(edge, Standing.STALLED));
  }

  /** Returns whether the color is broken, and the edge would fill a place of it. */
  boolean mends(CurrentEdge edge, long color) {
    return color != 0
        && vacancies.standing(color) != Standing.ORDINARY
        && left(edge, color) < vacancies.total(color);
  }

  /** Corrects a proposal, which took the open places of unfinished colors for filled. */
  long correct(CurrentEdge edge, long proposal) {
    long lowest = proposal;
    for (int i = 0; i < edge.size(); i++) {
      long open = vacancies.colorsLacking(edge.index(i), Standing.ORDINARY).firstFrom(1);
      lowest = open == 0 ? lowest : Math.min(lowest, open);
    }
    return orFuller(edge, lowest);
  }

  /** Notes that an edge has joined or left a color, which lacked so many places before. */
  void changed(long color, int before) {
    if (levels != null) {
      levels.computeIfPresent(
          before, (level, set) -> set.remove(color) && set.storedLength() == 0 ? null : set);
      file(levels, color);
    }
  }

  /** Notes a change that can touch any color. */
  void changedAll() {
    levels = null;
  }

  long heapBytes() {
    return levels == null ? 0 : 120L * levels.size() + 4 * covers.unfinishedCount();
  }

  /** Of the lowest colors that the edge can mend, returns the one left nearest to a cover, or 0. */
  private long bestToMend(CurrentEdge edge, Standing standing) {
    long[] colors = new long[CANDIDATES + 1];
    int[] filled = new int[CANDIDATES + 1];
    int count = 0;
    for (int i = 0; i < edge.size(); i++) {
      ColorSet open = vacancies.colorsLacking(edge.index(i), standing);
      int at = 0;
      for (long color = open.firstFrom(1); color != 0; color = open.firstFrom(color + 1)) {
        while (at < count && colors[at] < color) {
          at++;
        }
        if (at == CANDIDATES) {
          break;
        } else if (at == count || colors[at] != color) {
          System.arraycopy(colors, at, colors, at + 1, count - at);
          System.arraycopy(filled, at, filled, at + 1, count - at);
          colors[at] = color;
          filled[at] = 0;
          count = Math.min(count + 1, CANDIDATES);
        }
        filled[at]++;
      }
    }
    long best = 0;
    int minLeft = Integer.MAX_VALUE;
    for (int at = 0; at < count; at++) {
      int left = vacancies.total(colors[at]) - filled[at];
      if (left < minLeft) {
        minLeft = left;
        best = colors[at];
      }
    }
    return best;
  }

  /**
   * Returns the color, unless it has open places and the edge would leave a fuller one nearer to a
   * cover. That one must lack the edge's scarcest node.
   */
  private long orFuller(CurrentEdge edge, long color) {
    if (color == 0 || vacancies.total(color) == 0) {
      return color;
    }
    int scarcest = 0;
    for (int i = 1; i < edge.size(); i++) {
      Node node = edge.node(i);
      Node rival = edge.node(scarcest);
      scarcest = node.degree * rival.need < rival.degree * node.need ? i : scarcest;
    }
    long best = color;
    int minLeft = left(edge, color);
    int tried = 0;
    for (ColorSet level : levels().headMap(covers.missingPlaces(color)).values()) {
      if (minLeft <= covers.tolerance() || ++tried > LEVELS) {
        break;
      }
      long other = lowestLacking(level, edge.index(scarcest), edge.node(scarcest));
      int left = other == 0 ? minLeft : left(edge, other);
      if (left < minLeft) {
        minLeft = left;
        best = other;
      }
    }
    return best;
  }

  private long lowestLacking(ColorSet colors, int index, Node node) {
    ColorSet unfinished = vacancies.colorsLacking(index, Standing.ORDINARY);
    ColorSet stalled = vacancies.colorsLacking(index, Standing.STALLED);
    long next = colors.firstFrom(1);
    for (int tried = 0; next != 0 && tried < WORDS_PER_LEVEL; tried++) {
      long word = ColorSet.wordOf(next);
      long lacking = ~node.held.word(word) | unfinished.word(word) | stalled.word(word);
      long found = colors.word(word) & lacking;
      if (found != 0) {
        return ColorSet.colorAt(word, Long.numberOfTrailingZeros(found));
      }
      next = colors.firstFrom(ColorSet.colorAt(word + 1, 0));
    }
    return 0;
  }

  /** Returns how many places a color would lack with the edge in it. */
  private int left(CurrentEdge edge, long color) {
    int left = covers.missingPlaces(color);
    Standing standing = vacancies.standing(color);
    for (int i = 0; i < edge.size(); i++) {
      boolean isLacked =
          !edge.node(i).held.contains(color)
              || vacancies.colorsLacking(edge.index(i), standing).contains(color);
      left -= isLacked ? 1 : 0;
    }
    return left;
  }

  private NavigableMap<Integer, ColorSet> levels() {
    if (levels == null) {
      NavigableMap<Integer, ColorSet> all = new TreeMap<>();
      covers.unfinished().forEach(color -> file(all, color));
      levels = all;
    }
    return levels;
  }

  private void file(NavigableMap<Integer, ColorSet> all, long color) {
    int missing = covers.missingPlaces(color);
    if (missing > 0 && missing < covers.places() && !vacancies.broken.contains(color)) {
      all.computeIfAbsent(missing, level -> new ColorSet()).add(color);
    }
  }
}
