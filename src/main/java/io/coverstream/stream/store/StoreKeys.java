package io.coverstream.stream.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/**
 * The keys of the {@code hypergraphs} and {@code edges} stores.
 *
 * <p>A hypergraph's rows are keyed by its <em>slot</em>, a number that its partition never gives
 * out twice. So keys are short, and an id can be opened again while its old rows are being deleted.
 *
 * <pre>
 * hypergraphs  'L'                              the partition's layout and next slot
 *              'X'                              where the expiry sweep stands
 *              'C' id                           catalog entry
 *              'T' slot                         closed, with rows left to delete
 *              'S' slot NAMES part              node names
 *              'S' slot CHECKPOINT              history as of the last checkpoint
 *              'S' slot ENGINE key              phases, counters and colors, as of then
 *              'S' slot JOURNAL page            the edges since then
 *              'S' slot DEAD_LETTERS            counts by reason
 * edges        slot IDS stem                    first assignments of edge ids
 *              slot MEMBERS color sequence      the edges that added a node to a color
 * </pre>
 */
public final class StoreKeys {
  public static final int NAMES = 0;
  public static final int CHECKPOINT = 1;
  public static final int ENGINE = 2;
  public static final int JOURNAL = 3;
  public static final int DEAD_LETTERS = 4;

  public static final int IDS = 0;
  public static final int MEMBERS = 1;

  private StoreKeys() {}

  public static byte[] layout() {
    return new byte[] {'L'};
  }

  public static byte[] sweep() {
    return new byte[] {'X'};
  }

  public static byte[] catalog(String id) {
    return new RowEncoder(32).octet('C').raw(id.getBytes(UTF_8)).toArray();
  }

  public static String idInCatalog(byte[] key) {
    return new String(key, 1, key.length - 1, UTF_8);
  }

  public static RowEncoder closed() {
    return new RowEncoder(12).octet('T');
  }

  public static RowEncoder state(long slot) {
    return new RowEncoder(24).octet('S').varying(slot);
  }

  public static RowEncoder edges(long slot) {
    return new RowEncoder(40).varying(slot);
  }

  /** Returns {@link #IDS} or {@link #MEMBERS}, for a key of the {@code edges} store. */
  public static int kindInEdges(byte[] key) {
    RowDecoder in = new RowDecoder(key, 0);
    in.varying();
    return in.octet();
  }

  /** Returns the least key that is greater than {@code key}. */
  public static byte[] after(byte[] key) {
    return Arrays.copyOf(key, key.length + 1);
  }
}
