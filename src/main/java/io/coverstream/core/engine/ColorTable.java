package io.coverstream.core.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How many nodes each color holds. Counts live in pages of one {@link ColorSet} word, and a page is
 * dropped when all its colors are covers.
 */
final class ColorTable {
  private static final int RECENT_PAGES = 16;

  private final int nodeCount;
  private final TreeMap<Long, Page> pages = new TreeMap<>();
  private final @Nullable Page[] recent = new Page[RECENT_PAGES];
  private List<Page> changed = new ArrayList<>();
  private ColorSet covers = new ColorSet();
  private long coverCount;
  private long unfinished;
  private long highestUsed;

  /** The counts of 64 colors. */
  static final class Page {
    final long word;
    final int[] holders = new int[Long.SIZE];

    /** For the proposer, the {@link GapPrices#level} of the nodes that each color lacks. */
    final char[] levels = new char[Long.SIZE];

    private int covers;
    private boolean changed;

    /** Whether a checkpoint has a row for this page. */
    boolean saved;

    Page(long word) {
      this.word = word;
    }

    boolean finished() {
      return covers == Long.SIZE;
    }
  }

  ColorTable(int nodeCount) {
    this.nodeCount = nodeCount;
  }

  ColorSet covers() {
    return covers;
  }

  long coverCount() {
    return coverCount;
  }

  long unfinishedCount() {
    return unfinished;
  }

  long highestUsed() {
    return highestUsed;
  }

  int missingNodes(long color) {
    Page page = page(ColorSet.wordOf(color));
    if (page == null) {
      return covers.contains(color) ? 0 : nodeCount;
    }
    return nodeCount - page.holders[ColorSet.bitOf(color)];
  }

  /** Returns the page of a word, or null if its colors are all unused or all covers. */
  @Nullable Page page(long word) {
    int slot = (int) word & (RECENT_PAGES - 1);
    Page page = recent[slot];
    if (page == null || page.word != word) {
      page = word << 6 < highestUsed ? pages.get(word) : null;
      if (page != null) {
        recent[slot] = page;
      }
    }
    return page;
  }

  /** Adds nodes to a color, and returns how many it still lacks. */
  int add(long color, int newNodes) {
    if (newNodes == 0) {
      return missingNodes(color);
    }
    long word = ColorSet.wordOf(color);
    Page page = page(word);
    if (page == null) {
      page = new Page(word);
      Arrays.fill(page.levels, (char) GapPrices.level(nodeCount));
      pages.put(word, page);
    }
    if (!page.changed) {
      page.changed = true;
      changed.add(page);
    }
    int bit = ColorSet.bitOf(color);
    if (page.holders[bit] == 0) {
      unfinished++;
      highestUsed = Math.max(highestUsed, color);
    }
    page.holders[bit] += newNodes;
    page.levels[bit] = (char) GapPrices.level(nodeCount - page.holders[bit]);
    if (page.holders[bit] == nodeCount) {
      finish(page, color);
    }
    return nodeCount - page.holders[bit];
  }

  PrimitiveIterator.OfLong unfinishedColors() {
    return pages.values().stream()
        .flatMapToLong(
            page ->
                IntStream.range(0, Long.SIZE)
                    .filter(bit -> page.holders[bit] > 0 && page.holders[bit] < nodeCount)
                    .mapToLong(bit -> ColorSet.colorAt(page.word, bit)))
        .iterator();
  }

  /** Returns the pages changed since the last call, finished ones included if they were saved. */
  List<Page> takeChangedPages() {
    List<Page> taken = changed;
    changed = new ArrayList<>();
    taken.forEach(page -> page.changed = false);
    return taken;
  }

  void restoreCovers(ColorSet restored, long highest) {
    covers = restored;
    highestUsed = highest;
    coverCount = highest == 0 ? 0 : restored.count(1, highest);
  }

  void restorePage(Page page) {
    pages.put(page.word, page);
    for (int bit = 0; bit < Long.SIZE; bit++) {
      int holders = page.holders[bit];
      page.levels[bit] = (char) GapPrices.level(nodeCount - holders);
      page.covers += holders == nodeCount ? 1 : 0;
      unfinished += holders > 0 && holders < nodeCount ? 1 : 0;
    }
  }

  long changedBytes() {
    return 140L * changed.size() + 5L * covers.storedLength();
  }

  long heapBytes() {
    return 256 + 530L * pages.size() + 12L * covers.storedLength();
  }

  private void finish(Page page, long color) {
    covers.add(color);
    coverCount++;
    unfinished--;
    page.covers++;
    if (page.finished()) {
      pages.remove(page.word);
      recent[(int) page.word & (RECENT_PAGES - 1)] = null;
      // Without this, a caller that never checkpoints would keep every finished page.
      if (changed.size() > 2 * pages.size()) {
        changed.removeIf(other -> other.finished() && !other.saved);
      }
    }
  }
}
