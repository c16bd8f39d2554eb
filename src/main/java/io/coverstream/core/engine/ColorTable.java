package io.coverstream.core.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.LongToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * How many places each color has filled. Counts live in pages of one {@link ColorSet} word, and a
 * page is dropped when all its colors are covers.
 */
final class ColorTable {
  private static final int RECENT_PAGES = 16;

  private final int tolerance;
  private int places;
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

    /** A bit for each color that is finished. */
    private long covers;

    private boolean changed;

    /** Whether a checkpoint has a row for this page. */
    boolean saved;

    Page(long word) {
      this.word = word;
    }

    boolean finished() {
      return covers == -1L;
    }
  }

  ColorTable(int places, int tolerance) {
    this.places = places;
    this.tolerance = tolerance;
  }

  int places() {
    return places;
  }

  int tolerance() {
    return tolerance;
  }

  /** Returns how many places a color must fill to be a cover. */
  int placesToFill() {
    return places - tolerance;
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
      return covers.contains(color) ? 0 : places;
    }
    int bit = ColorSet.bitOf(color);
    return (page.covers >>> bit & 1) != 0 ? 0 : places - page.holders[bit];
  }

  /** Returns the next color that an edge can have been given, or 0 if there is none. */
  long colorAfter(long color) {
    if (color >= Math.max(highestUsed, covers.firstMissing())) {
      return 0;
    } else if (color < covers.firstMissing() || page(ColorSet.wordOf(color + 1)) != null) {
      return color + 1;
    }
    Long word = pages.ceilingKey(ColorSet.wordOf(color + 1));
    long cover = covers.firstFrom(color + 1);
    long inPage = word == null ? cover : ColorSet.colorAt(word, 0);
    return cover == 0 ? inPage : Math.min(cover, inPage);
  }

  /** Returns the page of a word, or null if its colors are all unused or all covers. */
  @Nullable Page page(long word) {
    int slot = (int) word & (RECENT_PAGES - 1);
    Page page = recent[slot];
    if (page == null || page.word != word) {
      page = word << 6 < highestUsed && covers.word(word) != -1L ? pages.get(word) : null;
      if (page != null) {
        recent[slot] = page;
      }
    }
    return page;
  }

  /**
   * Fills places of a color, and returns how many it still lacks. The caller may then finish it.
   */
  int add(long color, int newNodes) {
    if (newNodes == 0) {
      return missingNodes(color);
    }
    long word = ColorSet.wordOf(color);
    Page page = page(word);
    if (page == null) {
      page = new Page(word);
      pages.put(word, page);
    }
    markChanged(page);
    int bit = ColorSet.bitOf(color);
    if (page.holders[bit] == 0) {
      unfinished++;
      highestUsed = Math.max(highestUsed, color);
    }
    page.holders[bit] += newNodes;
    return places - page.holders[bit];
  }

  /** Changes the number of places, and takes from each unfinished color what it has lost. */
  void amend(int newPlaces, LongToIntFunction lost) {
    places = newPlaces;
    unfinished = 0;
    for (Page page : pages.values()) {
      markChanged(page);
      for (int bit = 0; bit < Long.SIZE; bit++) {
        if (isUnfinished(page, bit)) {
          page.holders[bit] -= lost.applyAsInt(ColorSet.colorAt(page.word, bit));
        }
      }
      recount(page);
    }
  }

  LongStream unfinishedColors() {
    return pages.values().stream()
        .flatMapToLong(
            page ->
                IntStream.range(0, Long.SIZE)
                    .filter(bit -> isUnfinished(page, bit))
                    .mapToLong(bit -> ColorSet.colorAt(page.word, bit)));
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
    long[] word = new long[1];
    covers.copyWords(page.word, 1, word, 0);
    page.covers = word[0];
    recount(page);
  }

  long changedBytes() {
    return 140L * changed.size() + 5L * covers.storedLength();
  }

  long heapBytes() {
    return 256 + 390L * pages.size() + 12L * covers.storedLength();
  }

  /** Makes a color that has some places filled a cover, which lacks nothing from now on. */
  void finish(long color) {
    Page page = Objects.requireNonNull(page(ColorSet.wordOf(color)));
    markChanged(page);
    covers.add(color);
    coverCount++;
    unfinished--;
    page.covers |= 1L << ColorSet.bitOf(color);
    if (page.finished()) {
      pages.remove(page.word);
      recent[(int) page.word & (RECENT_PAGES - 1)] = null;
      // Without this, a caller that never checkpoints would keep every finished page.
      if (changed.size() > 2 * pages.size()) {
        changed.removeIf(other -> other.finished() && !other.saved);
      }
    }
  }

  private static boolean isUnfinished(Page page, int bit) {
    return page.holders[bit] > 0 && (page.covers >>> bit & 1) == 0;
  }

  private void recount(Page page) {
    for (int bit = 0; bit < Long.SIZE; bit++) {
      unfinished += isUnfinished(page, bit) ? 1 : 0;
    }
  }

  private void markChanged(Page page) {
    if (!page.changed) {
      page.changed = true;
      changed.add(page);
    }
  }
}
