package io.coverstream.core.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.Policy;
import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of an engine: a summary, blocks of nodes and pages of colors.
 *
 * <pre>
 * key      kind (1 byte), number (8 bytes), part (4 bytes)
 * value    version (1 byte), whether a part follows (1 byte), up to 64 KiB of the record
 *
 * summary  policy name, nodes, edges, vetoes, highest color, covers (set),
 *          and with phases: Φ, budget, updates since Φ was summed
 * block    for each of its 32 nodes: degree, and unless that is 0: colors held, held (set),
 *          and with phases: phase, w, w*, c, Φᵢ, credits (set)
 * page     for each of its 64 colors: nodes held
 * set      pairs, and for each: its key less the one before, its word (8 bytes)
 *
 * Version 2, for a hypergraph that is amended or whose requirements are not the paper's, adds:
 *
 * summary  at its end: what {@link ChangesCodec} writes
 * block    the degree plus 1, since a node with no edge can hold colors; and for a need above 1,
 *          at the node's end: colors begun, and for each: the color, its places
 * opened   for one color: its standing, then nodes with their open places
 *
 * Version 3, for a hypergraph with withdrawals or added nodes, has no row for an opened color:
 *
 * block    with withdrawals, at each node's end: its open places
 * </pre>
 *
 * Potentials are the 8 bytes of a double, and other numbers in a record are varints.
 */
final class CheckpointCodec {
  private static final byte VERSION = 3;
  private static final int KEY_BYTES = 13;
  private static final int PREFIX_BYTES = 2;
  private static final int PART_BYTES = 64 * 1024;

  private static final byte SUMMARY = 0;
  private static final byte BLOCK = 1;
  private static final byte PAGE = 2;
  private static final byte VACANCIES = 3;

  /** What the engine counts itself. */
  record Counts(long edges, long vetoes) {}

  private record RecordId(byte kind, long number) {}

  private final Policy policy;
  private final Requirements requirements;
  private final Covers covers;
  private final NodeTable nodes;
  private final ColorTable colorTable;
  private final @Nullable Phases phases;

  /**
   * The few records that are stored in several parts, so that a shorter one can delete the rest.
   */
  private final Map<RecordId, Integer> parts = new HashMap<>();

  /** The colors that have a row of version 2, which the next checkpoint deletes. */
  private ColorSet openedRows = new ColorSet();

  /** The version of the record in hand. */
  private byte version;

  CheckpointCodec(
      Policy policy,
      Requirements requirements,
      NodeTable nodes,
      ColorTable colorTable,
      @Nullable Phases phases,
      Covers covers) {
    this.requirements = requirements;
    this.covers = covers;
    this.policy = policy;
    this.nodes = nodes;
    this.colorTable = colorTable;
    this.phases = phases;
  }

  void write(Counts counts, BiConsumer<byte[], byte @Nullable []> rows) {
    if (requirements.withdrawals() || nodes.size() > requirements.nodeCount()) {
      version = VERSION;
    } else {
      version = (byte) (requirements.isPlain() && covers.amendments == null ? 1 : 2);
    }
    RowEncoder out = new RowEncoder(256);
    writeSummary(counts, out);
    flush(new RecordId(SUMMARY, 0), out, rows);
    BitSet blocks = nodes.takeChangedBlocks();
    for (int block = blocks.nextSetBit(0); block >= 0; block = blocks.nextSetBit(block + 1)) {
      writeBlock(block, out);
      flush(new RecordId(BLOCK, block), out, rows);
    }
    for (ColorTable.Page page : colorTable.takeChangedPages()) {
      RecordId id = new RecordId(PAGE, page.word);
      if (!page.finished()) {
        for (int holders : page.holders) {
          out.varLong(holders);
        }
        flush(id, out, rows);
        page.saved = true;
      } else if (page.saved) {
        rows.accept(key(id, 0), null);
      }
    }
    openedRows.forEach(
        color -> {
          RecordId id = new RecordId(VACANCIES, color);
          parts.putIfAbsent(id, 1);
          flush(id, out, rows);
        });
    openedRows = new ColorSet();
  }

  /** Fills fresh state from rows in the order of their keys. */
  Counts read(Iterator<Map.Entry<byte[], byte[]>> rows) {
    if (!rows.hasNext()) {
      return new Counts(0, 0);
    }
    try {
      RowEncoder joined = new RowEncoder(256);
      require(gather(rows, joined).kind() == SUMMARY, "the summary is missing");
      Counts counts = readSummary(new RowDecoder(joined.toArray(), 0));
      while (rows.hasNext()) {
        RecordId id = gather(rows, joined);
        RowDecoder in = new RowDecoder(joined.toArray(), 0);
        switch (id.kind()) {
          case BLOCK -> readBlock(id.number(), in);
          case PAGE -> readPage(id.number(), in);
          case VACANCIES -> readVacancies(id.number(), in);
          default -> throw damaged("a row is of an unknown kind");
        }
        require(in.remaining() == 0, "a row is too long");
      }
      nodes.findMinDegree();
      return counts;
    } catch (BufferUnderflowException | ArithmeticException e) {
      throw new IllegalStateException("the checkpoint is damaged: a row is cut short", e);
    }
  }

  private void writeSummary(Counts counts, RowEncoder out) {
    writeName(policy.toString(), out);
    out.varLong(requirements.nodeCount());
    out.varLong(counts.edges());
    out.varLong(counts.vetoes());
    out.varLong(colorTable.highestUsed());
    writeSet(colorTable.covers(), out);
    if (phases != null) {
      out.int64(Double.doubleToLongBits(phases.potential()));
      out.varLong(phases.budget());
      out.varLong(phases.updates());
    }
    if (version > 1) {
      ChangesCodec.write(covers, out);
    }
  }

  private Counts readSummary(RowDecoder in) {
    require(readName(in).equals(policy.toString()), "it is of another policy");
    require(in.varLong() == requirements.nodeCount(), "it is of another number of nodes");
    Counts counts = new Counts(in.varLong(), in.varLong());
    long highestUsed = in.varLong();
    colorTable.restoreCovers(readSet(in), highestUsed);
    if (phases != null) {
      phases.restore(Double.longBitsToDouble(in.int64()), in.varLong(), in.varLong());
    }
    if (version > 1) {
      ChangesCodec.read(covers, nodes, colorTable, version, in);
    }
    return counts;
  }

  private void writeBlock(int block, RowEncoder out) {
    for (int index = block * NodeTable.BLOCK; index < blockEnd(block); index++) {
      Node node = nodes.peek(index);
      if (node == null) {
        out.varLong(0);
        continue;
      }
      out.varLong(version == 1 ? node.degree : node.degree + 1);
      out.varLong(node.colorsHeld);
      writeSet(node.held, out);
      if (phases != null) {
        out.varLong(node.phase);
        out.varLong(node.w);
        out.varLong(node.wStar);
        out.varLong(node.credited);
        out.int64(Double.doubleToLongBits(node.potential));
        writeSet(node.credits == null ? new ColorSet() : node.credits, out);
      }
      if (node instanceof MultiNode multi) {
        out.varLong(multi.begun.size());
        multi.begun.forEach(
            (color, places) -> {
              out.varLong(color);
              out.varLong(places);
            });
      }
      if (covers.vacancies != null) {
        ChangesCodec.writeNode(covers.vacancies, index, out);
      }
    }
  }

  private void readBlock(long block, RowDecoder in) {
    require(block >= 0 && block < nodes.blocks(), "a block is past the last node");
    for (int index = (int) block * NodeTable.BLOCK; index < blockEnd((int) block); index++) {
      long stored = in.varLong();
      if (stored == 0) {
        continue;
      }
      long colorsHeld = in.varLong();
      Node node = Node.of(readSet(in), nodes.need(index));
      if (version == 1) {
        // Every node that has state has an edge, so its degree is never the 0 that marks no state.
        node.degree = stored;
      } else {
        // A tolerance or an amendment gives colors to a node with no edge, so the degree has 1
        // added.
        node.degree = stored - 1;
      }
      node.colorsHeld = colorsHeld;
      if (phases != null) {
        node.phase = (byte) in.varLong();
        node.w = in.varLong();
        node.wStar = in.varLong();
        node.credited = in.varLong();
        node.potential = Double.longBitsToDouble(in.int64());
        ColorSet credits = readSet(in);
        node.credits = credits.storedLength() == 0 ? null : credits;
      }
      if (node instanceof MultiNode multi) {
        for (long left = in.varLong(); left > 0; left--) {
          multi.restore(in.varLong(), in.varInt());
        }
      }
      if (covers.vacancies != null && version > 2) {
        ChangesCodec.readNode(covers.vacancies, index, in);
      }
      nodes.put(index, node);
    }
  }

  private void readPage(long word, RowDecoder in) {
    ColorTable.Page page = new ColorTable.Page(word);
    Arrays.setAll(page.holders, bit -> in.varInt());
    page.saved = true;
    colorTable.restorePage(page);
  }

  private void readVacancies(long color, RowDecoder in) {
    if (covers.vacancies == null) {
      throw damaged("it has withdrawals, and the definition has none");
    }
    ChangesCodec.readVacancies(covers.vacancies, color, in);
    openedRows.add(color);
  }

  private int blockEnd(int block) {
    return Math.min(nodes.size(), (block + 1) * NodeTable.BLOCK);
  }

  static void writeName(String name, RowEncoder out) {
    byte[] utf8 = name.getBytes(UTF_8);
    out.varLong(utf8.length).raw(utf8);
  }

  static String readName(RowDecoder in) {
    return new String(in.raw(in.varLong()), UTF_8);
  }

  static void writeSet(ColorSet set, RowEncoder out) {
    out.varLong(set.storedLength() / 2);
    for (int at = 0; at < set.storedLength(); at += 2) {
      out.varLong(set.stored(at) - (at == 0 ? 0 : set.stored(at - 2)));
      out.int64(set.stored(at + 1));
    }
  }

  static ColorSet readSet(RowDecoder in) {
    long count = in.varLong();
    require(count >= 0 && count <= in.remaining() / Long.BYTES, "a set is longer than its row");
    long[] pairs = new long[2 * (int) count];
    for (int at = 0; at < pairs.length; at += 2) {
      pairs[at] = in.varLong() + (at == 0 ? 0 : pairs[at - 2]);
      pairs[at + 1] = in.int64();
    }
    return new ColorSet(pairs);
  }

  /** Hands out the buffer's record in parts, deletes any further ones, and empties the buffer. */
  private void flush(RecordId id, RowEncoder out, BiConsumer<byte[], byte @Nullable []> rows) {
    int count = 0;
    for (int from = 0; from < out.size(); from += PART_BYTES) {
      int length = Math.min(PART_BYTES, out.size() - from);
      RowEncoder value = RowEncoder.versioned(version, PREFIX_BYTES + length);
      value.uint8(from + length < out.size() ? 1 : 0).raw(out.bytes(), from, length);
      rows.accept(key(id, count++), value.toArray());
    }
    out.clear();
    Integer before = count > 1 ? parts.put(id, count) : parts.remove(id);
    for (int part = count; before != null && part < before; part++) {
      rows.accept(key(id, part), null);
    }
  }

  /** Joins the parts of the next record in the buffer. */
  private RecordId gather(Iterator<Map.Entry<byte[], byte[]>> rows, RowEncoder joined) {
    joined.clear();
    Map.Entry<byte[], byte[]> row = rows.next();
    ByteBuffer firstKey = ByteBuffer.wrap(row.getKey());
    RecordId id = new RecordId(firstKey.get(), firstKey.getLong());
    for (int part = 0; ; part++) {
      byte[] value = row.getValue();
      if (value.length > 0 && (value[0] < 1 || value[0] > VERSION)) {
        throw new IllegalStateException(
            "the checkpoint has format version "
                + Byte.toUnsignedInt(value[0])
                + ", and this release reads up to version "
                + VERSION);
      }
      require(value.length > PREFIX_BYTES, "a row is cut short");
      require(Arrays.equals(row.getKey(), key(id, part)), "a part is missing");
      version = value[0];
      joined.raw(value, PREFIX_BYTES, value.length - PREFIX_BYTES);
      if (value[1] == 0) {
        return id;
      }
      require(rows.hasNext(), "a part is missing");
      row = rows.next();
      parts.put(id, part + 2);
    }
  }

  private static byte[] key(RecordId id, int part) {
    return ByteBuffer.allocate(KEY_BYTES).put(id.kind()).putLong(id.number()).putInt(part).array();
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw damaged(otherwise);
    }
  }

  private static IllegalStateException damaged(String reason) {
    return new IllegalStateException("the checkpoint cannot be restored: " + reason);
  }
}
