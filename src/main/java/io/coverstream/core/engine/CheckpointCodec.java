package io.coverstream.core.engine;

import io.coverstream.core.Policy;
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
 * </pre>
 *
 * Potentials are the 8 bytes of a double, and other numbers in a record are varints.
 */
final class CheckpointCodec {
  private static final byte VERSION = 2;
  private static final int KEY_BYTES = 13;
  private static final int PREFIX_BYTES = 2;
  private static final int PART_BYTES = 64 * 1024;

  private static final byte SUMMARY = 0;
  private static final byte BLOCK = 1;
  private static final byte PAGE = 2;
  private static final byte OPENED = 3;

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
    version = requirements.isPlain() && covers.amendments == null ? 1 : VERSION;
    CheckpointBuffer out = new CheckpointBuffer();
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
          out.putVarint(holders);
        }
        flush(id, out, rows);
        page.saved = true;
      } else if (page.saved) {
        rows.accept(key(id, 0), null);
      }
    }
    OpenedPlaces opened = covers.opened;
    if (opened != null) {
      for (long color : opened.takeChanged()) {
        RecordId id = new RecordId(OPENED, color);
        ChangesCodec.writeOpened(opened, color, out);
        parts.putIfAbsent(id, 1);
        flush(id, out, rows);
      }
    }
  }

  /** Fills fresh state from rows in the order of their keys. */
  Counts read(Iterator<Map.Entry<byte[], byte[]>> rows) {
    if (!rows.hasNext()) {
      return new Counts(0, 0);
    }
    try {
      CheckpointBuffer in = new CheckpointBuffer();
      require(gather(rows, in).kind() == SUMMARY, "the summary is missing");
      Counts counts = readSummary(in);
      while (rows.hasNext()) {
        RecordId id = gather(rows, in);
        switch (id.kind()) {
          case BLOCK -> readBlock(id.number(), in);
          case PAGE -> readPage(id.number(), in);
          case OPENED -> readOpened(id.number(), in);
          default -> throw damaged("a row is of an unknown kind");
        }
        require(in.remaining() == 0, "a row is too long");
      }
      nodes.findMinDegree();
      if (covers.opened != null) {
        covers.opened.takeChanged();
      }
      return counts;
    } catch (BufferUnderflowException e) {
      throw new IllegalStateException("the checkpoint is damaged: a row is cut short", e);
    }
  }

  private void writeSummary(Counts counts, CheckpointBuffer out) {
    out.putText(policy.toString());
    out.putVarint(requirements.nodeCount());
    out.putVarint(counts.edges());
    out.putVarint(counts.vetoes());
    out.putVarint(colorTable.highestUsed());
    writeSet(colorTable.covers(), out);
    if (phases != null) {
      out.putLong(Double.doubleToLongBits(phases.potential()));
      out.putVarint(phases.budget());
      out.putVarint(phases.updates());
    }
    if (version > 1) {
      ChangesCodec.write(covers, out);
    }
  }

  private Counts readSummary(CheckpointBuffer in) {
    require(in.getText().equals(policy.toString()), "it is of another policy");
    require(in.getVarint() == requirements.nodeCount(), "it is of another number of nodes");
    Counts counts = new Counts(in.getVarint(), in.getVarint());
    long highestUsed = in.getVarint();
    colorTable.restoreCovers(readSet(in), highestUsed);
    if (phases != null) {
      phases.restore(Double.longBitsToDouble(in.getLong()), in.getVarint(), in.getVarint());
    }
    if (version > 1) {
      ChangesCodec.read(covers, nodes, colorTable, in);
    }
    return counts;
  }

  private void writeBlock(int block, CheckpointBuffer out) {
    for (int index = block * NodeTable.BLOCK; index < blockEnd(block); index++) {
      Node node = nodes.peek(index);
      if (node == null) {
        out.putVarint(0);
        continue;
      }
      out.putVarint(node.degree + version - 1);
      out.putVarint(node.colorsHeld);
      writeSet(node.held, out);
      if (phases != null) {
        out.putVarint(node.phase);
        out.putVarint(node.w);
        out.putVarint(node.wStar);
        out.putVarint(node.credited);
        out.putLong(Double.doubleToLongBits(node.potential));
        writeSet(node.credits == null ? new ColorSet() : node.credits, out);
      }
      if (node instanceof MultiNode multi) {
        out.putVarint(multi.begun.size());
        multi.begun.forEach(
            (color, places) -> {
              out.putVarint(color);
              out.putVarint(places);
            });
      }
    }
  }

  private void readBlock(long block, CheckpointBuffer in) {
    require(block >= 0 && block < nodes.blocks(), "a block is past the last node");
    for (int index = (int) block * NodeTable.BLOCK; index < blockEnd((int) block); index++) {
      long degree = in.getVarint();
      if (degree == 0) {
        continue;
      }
      long colorsHeld = in.getVarint();
      Node node = Node.of(readSet(in), nodes.need(index));
      node.degree = degree - (version - 1);
      node.colorsHeld = colorsHeld;
      if (phases != null) {
        node.phase = (byte) in.getVarint();
        node.w = in.getVarint();
        node.wStar = in.getVarint();
        node.credited = in.getVarint();
        node.potential = Double.longBitsToDouble(in.getLong());
        ColorSet credits = readSet(in);
        node.credits = credits.storedLength() == 0 ? null : credits;
      }
      if (node instanceof MultiNode multi) {
        for (long left = in.getVarint(); left > 0; left--) {
          multi.restore(in.getVarint(), (int) in.getVarint());
        }
      }
      nodes.put(index, node);
    }
  }

  private void readPage(long word, CheckpointBuffer in) {
    ColorTable.Page page = new ColorTable.Page(word);
    Arrays.setAll(page.holders, bit -> (int) in.getVarint());
    page.saved = true;
    colorTable.restorePage(page);
  }

  private void readOpened(long color, CheckpointBuffer in) {
    if (covers.opened == null) {
      throw damaged("it has withdrawals, and the definition has none");
    }
    ChangesCodec.readOpened(covers.opened, color, in);
  }

  private int blockEnd(int block) {
    return Math.min(nodes.size(), (block + 1) * NodeTable.BLOCK);
  }

  static void writeSet(ColorSet set, CheckpointBuffer out) {
    out.putVarint(set.storedLength() / 2);
    for (int at = 0; at < set.storedLength(); at += 2) {
      out.putVarint(set.stored(at) - (at == 0 ? 0 : set.stored(at - 2)));
      out.putLong(set.stored(at + 1));
    }
  }

  static ColorSet readSet(CheckpointBuffer in) {
    long count = in.getVarint();
    require(count >= 0 && count <= in.remaining() / Long.BYTES, "a set is longer than its row");
    long[] pairs = new long[2 * (int) count];
    for (int at = 0; at < pairs.length; at += 2) {
      pairs[at] = in.getVarint() + (at == 0 ? 0 : pairs[at - 2]);
      pairs[at + 1] = in.getLong();
    }
    return new ColorSet(pairs);
  }

  /** Hands out the buffer's record in parts, deletes any further ones, and empties the buffer. */
  private void flush(
      RecordId id, CheckpointBuffer out, BiConsumer<byte[], byte @Nullable []> rows) {
    int count = 0;
    while (out.remaining() > 0) {
      byte[] value = new byte[PREFIX_BYTES + Math.min(PART_BYTES, out.remaining())];
      out.getBytes(value, PREFIX_BYTES);
      value[0] = version;
      value[1] = (byte) (out.remaining() > 0 ? 1 : 0);
      rows.accept(key(id, count++), value);
    }
    out.clear();
    Integer before = count > 1 ? parts.put(id, count) : parts.remove(id);
    for (int part = count; before != null && part < before; part++) {
      rows.accept(key(id, part), null);
    }
  }

  /** Joins the parts of the next record in the buffer. */
  private RecordId gather(Iterator<Map.Entry<byte[], byte[]>> rows, CheckpointBuffer in) {
    in.clear();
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
      in.putBytes(value, PREFIX_BYTES);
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
