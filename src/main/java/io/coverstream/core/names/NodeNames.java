package io.coverstream.core.names;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The names of a hypergraph's nodes, indexed from 0: shorter UTF-8 first, then by bytes. So the
 * order of a definition's names never matters, and "1" to "n" index alike listed or counted.
 * Immutable.
 */
public abstract sealed class NodeNames {
  private static final Comparator<byte[]> CANONICAL =
      Comparator.<byte[]>comparingInt(name -> name.length).thenComparing(Arrays::compareUnsigned);

  private final int size;

  private NodeNames(int size) {
    this.size = size;
  }

  /**
   * Returns the names "1" to "n", which need no table.
   *
   * @throws IllegalArgumentException if n is not from 1 to {@link Limits#NODES}
   */
  public static NodeNames numbered(int n) {
    return new Numbered(requireNodeCount(n));
  }

  /**
   * Returns these names in the canonical order.
   *
   * @throws IllegalArgumentException if there are none or too many, or one is empty, repeated, too
   *     long or not valid Unicode
   */
  public static NodeNames of(Collection<String> names) {
    byte[][] sorted = new byte[requireNodeCount(names.size())][];
    int count = 0;
    for (String name : names) {
      sorted[count++] = encode(name);
    }
    Arrays.sort(sorted, CANONICAL);
    NodeNames numbered = new Numbered(count);
    boolean allNumbered = true;
    for (int i = 0; i < count; i++) {
      if (i > 0 && Arrays.equals(sorted[i - 1], sorted[i])) {
        throw new IllegalArgumentException(
            "node " + Text.quote(new String(sorted[i], UTF_8)) + " is listed twice");
      }
      allNumbered = allNumbered && numbered.indexOf(sorted[i], sorted[i].length) == i;
    }
    return allNumbered ? numbered : new Listed(sorted);
  }

  /** Returns the number of nodes. */
  public final int size() {
    return size;
  }

  /** Returns whether the names are "1" to "n", however they were given. */
  public final boolean isNumbered() {
    return this instanceof Numbered;
  }

  /**
   * Returns these names and some more, which take the next indices. One that is here already then
   * means its new index.
   *
   * @throws IllegalArgumentException if one is empty, too long or not valid Unicode
   */
  public NodeNames with(List<String> added) {
    added.forEach(NodeNames::encode);
    return added.isEmpty() ? this : new Extended(this, added);
  }

  /** Returns the index that an added node's name had before it was added, or -1. */
  public int formerIndex(int index) {
    return -1;
  }

  /** Returns the name of the node with this index. */
  public abstract String name(int index);

  /** Returns the index of the node with this name, or -1. */
  public final int indexOf(String name) {
    if (name.length() > Limits.NAME_BYTES || hasLoneSurrogate(name)) {
      return -1;
    }
    byte[] utf8 = name.getBytes(UTF_8);
    return indexOf(utf8, utf8.length);
  }

  /** Returns the index of the node named by the first {@code length} bytes, or -1. */
  public abstract int indexOf(byte[] utf8, int length);

  /** Returns an estimate of the heap that the names take. */
  public abstract long heapBytes();

  public static int requireNodeCount(int n) {
    if (n < 1 || n > Limits.NODES) {
      throw new IllegalArgumentException(
          "a hypergraph needs from 1 to " + Limits.NODES + " nodes, not " + n);
    }
    return n;
  }

  private static byte[] encode(String name) {
    byte[] utf8 = name.getBytes(UTF_8);
    if (utf8.length == 0) {
      throw new IllegalArgumentException("a node's name is empty");
    }
    if (utf8.length > Limits.NAME_BYTES) {
      throw new IllegalArgumentException(
          "node " + Text.quote(name) + " is longer than " + Limits.NAME_BYTES + " bytes");
    }
    if (hasLoneSurrogate(name)) {
      throw new IllegalArgumentException("node " + Text.quote(name) + " is not valid Unicode");
    }
    return utf8;
  }

  /** Encoding turns half a surrogate pair into a question mark, which is another node's name. */
  private static boolean hasLoneSurrogate(String name) {
    for (int i = 0; i < name.length(); ) {
      int codePoint = name.codePointAt(i);
      if (codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE) {
        return true;
      }
      i += Character.charCount(codePoint);
    }
    return false;
  }

  private static final class Extended extends NodeNames {
    private final NodeNames first;
    private final List<String> added;
    private final Map<String, Integer> indices = new HashMap<>();
    private final Map<Integer, Integer> addedBefore = new HashMap<>();

    Extended(NodeNames first, List<String> added) {
      super(first.size() + added.size());
      this.first = first;
      this.added = List.copyOf(added);
      for (int i = 0; i < added.size(); i++) {
        Integer before = indices.put(added.get(i), first.size() + i);
        if (before != null) {
          addedBefore.put(first.size() + i, before);
        }
      }
    }

    @Override
    public int formerIndex(int index) {
      return addedBefore.getOrDefault(index, first.indexOf(name(index)));
    }

    @Override
    public NodeNames with(List<String> more) {
      return first.with(Stream.concat(added.stream(), more.stream()).toList());
    }

    @Override
    public String name(int index) {
      return index < first.size() ? first.name(index) : added.get(index - first.size());
    }

    @Override
    public int indexOf(byte[] utf8, int length) {
      Integer index = indices.get(new String(utf8, 0, length, UTF_8));
      return index != null ? index : first.indexOf(utf8, length);
    }

    @Override
    public long heapBytes() {
      return first.heapBytes() + 160L * added.size();
    }
  }

  private static final class Numbered extends NodeNames {
    private static final int MAX_DIGITS = 9;

    Numbered(int size) {
      super(size);
    }

    @Override
    public String name(int index) {
      return Integer.toString(Objects.checkIndex(index, size()) + 1);
    }

    @Override
    public int indexOf(byte[] utf8, int length) {
      if (length == 0 || length > MAX_DIGITS || utf8[0] == '0') {
        return -1;
      }
      int number = 0;
      for (int i = 0; i < length; i++) {
        int digit = utf8[i] - '0';
        if (digit < 0 || digit > 9) {
          return -1;
        }
        number = number * 10 + digit;
      }
      return number <= size() ? number - 1 : -1;
    }

    @Override
    public long heapBytes() {
      return 16;
    }
  }

  /**
   * The names end to end in one array, behind a hash table. A name that finds no free slot within a
   * few probes is left out of the table and found by binary search, so colliding names stay cheap.
   */
  private static final class Listed extends NodeNames {
    private static final int PROBES = 8;

    private final byte[] bytes;
    private final int[] starts;

    /** A node's index plus one; 0 is a free slot. */
    private final int[] slots;

    Listed(byte[][] sorted) {
      super(sorted.length);
      starts = new int[sorted.length + 1];
      for (int i = 0; i < sorted.length; i++) {
        starts[i + 1] = starts[i] + sorted[i].length;
      }
      bytes = new byte[starts[sorted.length]];
      slots = new int[Integer.highestOneBit(sorted.length) * 4];
      for (int i = 0; i < sorted.length; i++) {
        System.arraycopy(sorted[i], 0, bytes, starts[i], sorted[i].length);
        int hash = hash(sorted[i], sorted[i].length);
        for (int probe = 0; probe < PROBES; probe++) {
          int slot = (hash + probe) & (slots.length - 1);
          if (slots[slot] == 0) {
            slots[slot] = i + 1;
            break;
          }
        }
      }
    }

    @Override
    public String name(int index) {
      Objects.checkIndex(index, size());
      return new String(bytes, starts[index], starts[index + 1] - starts[index], UTF_8);
    }

    @Override
    public int indexOf(byte[] utf8, int length) {
      int hash = hash(utf8, length);
      for (int probe = 0; probe < PROBES; probe++) {
        int index = slots[(hash + probe) & (slots.length - 1)] - 1;
        if (index < 0 || compare(index, utf8, length) == 0) {
          return index;
        }
      }
      return search(utf8, length);
    }

    @Override
    public long heapBytes() {
      return 80L + bytes.length + 4L * starts.length + 4L * slots.length;
    }

    private int search(byte[] utf8, int length) {
      int low = 0;
      int high = size() - 1;
      while (low <= high) {
        int middle = (low + high) >>> 1;
        int order = compare(middle, utf8, length);
        if (order == 0) {
          return middle;
        } else if (order < 0) {
          low = middle + 1;
        } else {
          high = middle - 1;
        }
      }
      return -1;
    }

    private int compare(int index, byte[] utf8, int length) {
      int start = starts[index];
      int end = starts[index + 1];
      return end - start != length
          ? end - start - length
          : Arrays.compareUnsigned(bytes, start, end, utf8, 0, length);
    }

    private static int hash(byte[] utf8, int length) {
      int hash = 0;
      for (int i = 0; i < length; i++) {
        hash = hash * 31 + utf8[i];
      }
      return (int) ((hash * 0x9E3779B97F4A7C15L) >>> 32);
    }
  }
}
