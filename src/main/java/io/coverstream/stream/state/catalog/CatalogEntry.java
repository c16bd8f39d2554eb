package io.coverstream.stream.state.catalog;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;

/**
 * An open hypergraph.
 *
 * @param slot the number that its rows are keyed by
 * @param partition the partition of the record that opened it
 * @param offset the offset of that record
 */
public record CatalogEntry(
    String id, long slot, Definition definition, int partition, long offset) {
  private static final int VERSION = 2;

  byte[] encode() {
    RowEncoder out =
        RowEncoder.versioned(definition.isPlain() ? 1 : VERSION, 64)
            .varLong(slot)
            .varLong(partition)
            .varLong(offset);
    definition.writeTo(out);
    return out.toArray();
  }

  public static CatalogEntry decode(String id, byte[] value) {
    RowDecoder in = RowDecoder.versioned(VERSION, value, "a catalog entry");
    long slot = in.varLong();
    int partition = in.varInt();
    long offset = in.varLong();
    return new CatalogEntry(id, slot, Definition.readFrom(in), partition, offset);
  }
}
