package io.coverstream.core.engine;

import java.util.Arrays;
import java.util.function.LongConsumer;

/**
 * A set of colors, in 64-bit words: bit j of word k is color 64k + j + 1.
 *
 * <p>Only words that are partly filled, or that border a run of full words, are stored. So finished
 * colors take no room, and neither do the gaps between colors far apart. RoaringBitmap gives no
 * access to its words, which the searches work on, and is too heavy to keep for a million nodes.
 */
final class ColorSet {
  private static final long[] NONE = {};

  /**
   * Pairs of a key and a word, ascending. A key is twice the word's index, plus 1 if every word
   * since the pair before is full. Otherwise those words are empty.
   */
  private long[] pairs;

  private int length;

  ColorSet() {
    this(NONE);
  }

  /** Takes over an array of what {@link #stored} gave. */
  ColorSet(long[] pairs) {
    this.pairs = pairs;
    this.length = pairs.length;
  }

  static long wordOf(long color) {
    return (color - 1) >>> 6;
  }

  static int bitOf(long color) {
    return (int) (color - 1) & 63;
  }

  static long colorAt(long word, int bit) {
    return (word << 6) + bit + 1;
  }

  /** Returns the bits of a word whose colors are from {@code first} to {@code last}. */
  static long mask(long word, long first, long last) {
    long low = word == wordOf(first) ? -1L << bitOf(first) : -1L;
    return word == wordOf(last) ? low & (-1L >>> (63 - bitOf(last))) : low;
  }

  /** Returns how many longs the set is stored in. */
  int storedLength() {
    return length;
  }

  /** Returns how many longs the set has room for. */
  int capacity() {
    return pairs.length;
  }

  long stored(int position) {
    return pairs[position];
  }

  boolean contains(long color) {
    return (word(wordOf(color)) >>> bitOf(color) & 1) != 0;
  }

  long word(long index) {
    int at = find(index);
    return at == length ? 0 : pairs[at] >>> 1 == index ? pairs[at + 1] : -(pairs[at] & 1);
  }

  /** Visits the colors, ascending. */
  void forEach(LongConsumer visitor) {
    for (int at = 0; at < length; at += 2) {
      long last = pairs[at] >>> 1;
      for (long index = fullBefore(at) ? gapStart(at) : last; index <= last; index++) {
        for (long bits = index < last ? -1L : pairs[at + 1]; bits != 0; bits &= bits - 1) {
          visitor.accept(colorAt(index, Long.numberOfTrailingZeros(bits)));
        }
      }
    }
  }

  ColorSet copy() {
    return new ColorSet(Arrays.copyOf(pairs, length));
  }

  /** Adds a color, and returns whether it is new. */
  boolean add(long color) {
    long index = wordOf(color);
    long bit = 1L << bitOf(color);
    int at = find(index);
    if (at < length && pairs[at] >>> 1 == index) {
      long before = pairs[at + 1];
      pairs[at + 1] = before | bit;
      if ((before | bit) == -1L && before != -1L) {
        absorb(at);
        if (at > 0) {
          absorb(at - 2);
        }
      }
      return (before & bit) == 0;
    }
    if (at < length && (pairs[at] & 1) != 0) {
      return false;
    }
    insert(at, index << 1, bit);
    if (at > 0) {
      absorb(at - 2);
    }
    return true;
  }

  /** Removes a color, and returns whether the set had it. */
  boolean remove(long color) {
    if (!contains(color)) {
      return false;
    }
    long index = wordOf(color);
    int at = find(index);
    if (pairs[at] >>> 1 != index) {
      insert(at, index << 1 | 1, -1L);
    }
    pairs[at + 1] &= ~(1L << bitOf(color));
    for (int near = Math.min(at + 2, length - 2); near >= Math.max(0, at - 2); near -= 2) {
      dropIfEmpty(near);
    }
    return true;
  }

  /** Returns the lowest color that the set lacks. */
  long firstMissing() {
    long next = 0;
    for (int at = 0; at < length && fullBefore(at); at += 2) {
      if (pairs[at + 1] != -1L) {
        return colorAt(pairs[at] >>> 1, Long.numberOfTrailingZeros(~pairs[at + 1]));
      }
      next = (pairs[at] >>> 1) + 1;
    }
    return colorAt(next, 0);
  }

  /** Returns the lowest color from {@code first} on that the set holds, or 0. */
  long firstFrom(long first) {
    for (int at = find(wordOf(first)); at < length; at += 2) {
      long index = pairs[at] >>> 1;
      long inGap = Math.max(first, colorAt(gapStart(at), 0));
      long bits = pairs[at + 1] & mask(index, first, Long.MAX_VALUE);
      if ((pairs[at] & 1) != 0 && wordOf(inGap) < index) {
        return inGap;
      } else if (bits != 0) {
        return colorAt(index, Long.numberOfTrailingZeros(bits));
      }
    }
    return 0;
  }

  /** Returns how many colors from {@code first} to {@code last} the set holds. */
  long count(long first, long last) {
    long count = 0;
    for (int at = find(wordOf(first)); at < length; at += 2) {
      long index = pairs[at] >>> 1;
      if ((pairs[at] & 1) != 0) {
        long runFirst = Math.max(first, colorAt(gapStart(at), 0));
        count += Math.max(0, Math.min(last, index << 6) - runFirst + 1);
      }
      if (index > wordOf(last)) {
        break;
      }
      count += Long.bitCount(pairs[at + 1] & mask(index, first, last));
    }
    return count;
  }

  /**
   * Copies {@code count} words, starting at word {@code from}, to {@code out[offset...]}. Returns
   * an index before which all later words equal the last one copied.
   */
  long copyWords(long from, int count, long[] out, int offset) {
    int at = find(from);
    long next = at < length ? pairs[at] >>> 1 : Long.MAX_VALUE;
    long steadyUntil = next;
    for (int i = 0; i < count; i++) {
      steadyUntil = next;
      if (next == from + i) {
        out[offset + i] = pairs[at + 1];
        at += 2;
        next = at < length ? pairs[at] >>> 1 : Long.MAX_VALUE;
      } else {
        out[offset + i] = at < length ? -(pairs[at] & 1) : 0;
      }
    }
    return steadyUntil;
  }

  /**
   * As {@link #copyWords}, with no branch on the data when the set is a run and then some words.
   */
  void copyWindow(long from, int count, long[] out, int offset) {
    int stored = length / 2;
    if (stored == 0
        || !fullBefore(0)
        || (pairs[length - 2] >>> 1) - (pairs[0] >>> 1) != stored - 1) {
      copyWords(from, count, out, offset);
      return;
    }
    int start = (int) Math.max(-count, Math.min(stored, from - (pairs[0] >>> 1)));
    for (int i = 0; i < count; i++) {
      int pair = start + i;
      int before = pair >> 31;
      int notAfter = (pair - stored) >> 31;
      out[offset + i] = (pairs[2 * (pair & ~before & notAfter) + 1] | before) & notAfter;
    }
  }

  /** Returns the position of the first pair whose word is {@code index} or later. */
  private int find(long index) {
    if (length == 0 || index <= pairs[0] >>> 1) {
      return 0;
    }
    // The stored words are mostly consecutive, and then the distance from the first one says where.
    long guess = index - (pairs[0] >>> 1);
    if (guess < length / 2 && pairs[2 * (int) guess] >>> 1 == index) {
      return 2 * (int) guess;
    }
    int low = 0;
    int high = length / 2;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (pairs[2 * middle] >>> 1 < index) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return 2 * low;
  }

  private long gapStart(int at) {
    return at == 0 ? 0 : (pairs[at - 2] >>> 1) + 1;
  }

  private boolean fullBefore(int at) {
    return (pairs[at] & 1) != 0 || pairs[at] >>> 1 == gapStart(at);
  }

  private boolean endsRun(int at) {
    return at < length && (pairs[at] & 1) != 0 && pairs[at] >>> 1 > gapStart(at);
  }

  private void insert(int at, long key, long word) {
    if (length == pairs.length) {
      pairs = Arrays.copyOf(pairs, length + 2 + length / 4 * 2);
    }
    System.arraycopy(pairs, at, pairs, at + 2, length - at);
    pairs[at] = key;
    pairs[at + 1] = word;
    length += 2;
  }

  /** Drops the pair at this position if it is a full word that the next pair's run can take in. */
  private void absorb(int at) {
    if (at + 2 < length && pairs[at + 1] == -1L && fullBefore(at) && fullBefore(at + 2)) {
      pairs[at + 2] |= 1;
      delete(at);
    }
  }

  /** An empty word has to stay while it marks where a run of full words starts or ends. */
  private void dropIfEmpty(int at) {
    if (pairs[at + 1] == 0 && !endsRun(at) && !endsRun(at + 2)) {
      if (at + 2 < length) {
        pairs[at + 2] &= ~1L;
      }
      delete(at);
    }
  }

  private void delete(int at) {
    length -= 2;
    System.arraycopy(pairs, at + 2, pairs, at, length - at);
    if (pairs.length > 4 * length + 16) {
      pairs = Arrays.copyOf(pairs, 2 * length);
    }
  }
}
