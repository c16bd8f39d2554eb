package io.coverstream.stream.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import java.util.Arrays;

/**
 * The keys of the three stores.
 *
 * <p>A hypergraph's rows are keyed by its <em>slot</em>, a number that its partition never gives
 * out twice. So keys are short, and an id can be opened again while its old rows are being deleted.
 *
 * <pre>
 * all three    NO_SLOT MARK                     shows that the store has lost no rows
 *
 * hypergraphs  'L'                              the partition's layout and next slot
 *              'X'                              where the expiry sweep stands
 *              'F'                              how far the tables have been filled
 *              'A' input                        how far an input topic has been applied
 *              'C' id                            catalog entry
 *              'T' slot                         closed, with rows left to delete
 *              'S' slot NAMES part              node names
 *              'S' slot CHECKPOINT              history as of the last checkpoint
 *              'S' slot ENGINE key              phases, counters and colors, as of then
 *              'S' slot JOURNAL page            the edges since then
 *              'S' slot DEAD_LETTERS            counts by reason
 *              'S' slot NEEDS part              the needs above 1
 *              'S' slot ADDED_NAMES index       the nodes that an amendment added
 *
 * edges        slot ID_INDEX path 0             fingerprints of the stems of edge ids
 *              slot ID_INDEX path table         first assignments of edge ids, by stem
 *              slot IDS stem                    the same, for a stem with many ids
 *              slot MEMBERS color sequence      the edges that added a node to a color
 *              slot MEMBER_NODES color sequence edges that can be withdrawn, with their nodes
 *              slot HOLDERS color block         how many of those hold each node, if they are many
 *              slot EMPTY_GROUP color           a color that the table of groups has shown empty
 *              NO_SLOT CHANGES id change        the answer to a change
 *
 * waiting      'W'                              the tickets, the turns, and how many records wait
 *              'N' id                           how many records of a hypergraph wait
 *              'G' id                           a hypergraph's gate, with its lanes
 *              'L' id source number piece       a record
 *              'P' id change                    the parts of a change that have come
 *              'T' number                       a hypergraph's turn
 *              'X' time id                      when its oldest record came, for expiry
 *              'B' time id                      the same, for the bound on undefined hypergraphs
 *              'E' id ticket                    version 1: a record
 *              'Q' ticket                       version 1: when it came, and its hypergraph
 *              'R' id                           version 1: a hypergraph that was being released
 * </pre>
 */
public final class StoreKeys {
  public static final int NAMES = 0;
  public static final int CHECKPOINT = 1;
  public static final int ENGINE = 2;
  public static final int JOURNAL = 3;
  public static final int DEAD_LETTERS = 4;
  public static final int NEEDS = 5;
  public static final int ADDED_NAMES = 6;

  public static final int IDS = 0;
  public static final int MEMBERS = 1;
  public static final int CHANGES = 2;
  public static final int MEMBER_NODES = 3;
  public static final int ID_INDEX = 4;
  public static final int HOLDERS = 5;
  public static final int EMPTY_GROUP = 6;
  public static final int MARK = 255;

  /** For rows of the {@code edges} store that outlive their hypergraph. */
  private static final long NO_SLOT = -1;

  private StoreKeys() {}

  public static byte[] layout() {
    return new byte[] {'L'};
  }

  public static byte[] mark() {
    return edges(NO_SLOT).uint8(MARK).toArray();
  }

  public static byte[] sweep() {
    return new byte[] {'X'};
  }

  public static byte[] tableFill() {
    return new byte[] {'F'};
  }

  public static byte[] input(int input) {
    return new byte[] {'A', (byte) input};
  }

  public static byte[] catalog(String id) {
    return withId('C', id);
  }

  public static boolean isCatalog(byte[] key) {
    return key[0] == 'C';
  }

  public static byte[] gate(String id) {
    return withId('G', id);
  }

  public static boolean isGate(byte[] key) {
    return key[0] == 'G';
  }

  public static byte[] releasing(String id) {
    return withId('R', id);
  }

  /** Returns the id in a key from {@link #catalog}, {@link #gate} or {@link #releasing}. */
  public static String idIn(byte[] key) {
    return new String(key, 1, key.length - 1, UTF_8);
  }

  public static byte[] change(String id, String change) {
    return edges(NO_SLOT).uint8(CHANGES).text(id).text(change).toArray();
  }

  public static byte[] waitingTotals() {
    return new byte[] {'W'};
  }

  public static byte[] waitingCount(String id) {
    return new RowEncoder(32).uint8('N').text(id).toArray();
  }

  public static RowEncoder lanes(String id) {
    return new RowEncoder(64).uint8('L').text(id);
  }

  public static byte[] parts(String id, String change) {
    return new RowEncoder(64).uint8('P').text(id).text(change).toArray();
  }

  public static byte[] turn(long number) {
    return new RowEncoder(9).uint8('T').int64(number).toArray();
  }

  public static byte[] expiryTimers() {
    return new byte[] {'X'};
  }

  public static byte[] boundTimers() {
    return new byte[] {'B'};
  }

  public static byte[] unlanedRecord(String id, long ticket) {
    return new RowEncoder(48).uint8('E').text(id).int64(ticket).toArray();
  }

  public static byte[] unlanedOrder(long ticket) {
    return new RowEncoder(9).uint8('Q').int64(ticket).toArray();
  }

  public static RowEncoder closed() {
    return new RowEncoder(12).uint8('T');
  }

  public static RowEncoder state(long slot) {
    return new RowEncoder(24).uint8('S').varLong(slot);
  }

  public static RowEncoder edges(long slot) {
    return new RowEncoder(40).varLong(slot);
  }

  public static byte[] emptyGroup(long slot, long color) {
    return edges(slot).uint8(EMPTY_GROUP).varLong(color).toArray();
  }

  /** Returns the kind of row, such as {@link #IDS}, for a key of the {@code edges} store. */
  public static int kindInEdges(byte[] key) {
    RowDecoder in = new RowDecoder(key, 0);
    in.varLong();
    return in.uint8();
  }

  /** Returns the least key that is greater than {@code key}. */
  public static byte[] after(byte[] key) {
    return Arrays.copyOf(key, key.length + 1);
  }

  private static byte[] withId(char kind, String id) {
    return new RowEncoder(32).uint8(kind).raw(id.getBytes(UTF_8)).toArray();
  }
}
