package io.coverstream.audit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.CompressionType;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.Slice;
import org.rocksdb.WriteOptions;

/** Sorted rows in a temporary directory, so that the audit's heap does not grow with the edges. */
final class ScratchStore implements AutoCloseable {
  /** The kinds of row, each with the fields of its key. */
  enum Table {
    /** The position of an input record that has an answer. */
    ANSWERED,
    /** The position of an edge that was colored. */
    EDGE,
    /** The position of a definition. */
    DEFINITION,
    /** Generation, sequence, whether it is a duplicate, position. */
    ASSIGNMENT,
    /** Generation, revision. */
    WITHDRAWAL,
    /** Generation, sequence, revision, color, part, position. */
    COVER,
    /** Generation, sequence, revision, and the color if a change announced it. */
    CHECKED_COVER,
    /** Generation, edge id. */
    ID,
    /** Generation, the sequence that began the color (with withdrawals, the color), sequence. */
    MEMBER,
    /** A table's topic, hypergraph, edge or color: what the other outputs say last of it. */
    EXPECTED_ROW,
    /** The same key: what the table says last. */
    ROW;

    @SuppressWarnings("EnumOrdinal") // No row outlives the process.
    ScratchRow key() {
      return new ScratchRow().number(ordinal());
    }
  }

  private final Path dir;
  private final BloomFilter filter;
  private final Options options;
  private final WriteOptions unlogged;
  private final RocksDB db;
  private final Thread onInterrupt = new Thread(this::deleteFiles);

  ScratchStore() {
    RocksDB.loadLibrary();
    filter = new BloomFilter();
    options =
        new Options()
            .setCreateIfMissing(true)
            .setAvoidFlushDuringShutdown(true)
            .setCompressionType(CompressionType.LZ4_COMPRESSION)
            .setTableFormatConfig(new BlockBasedTableConfig().setFilterPolicy(filter));
    unlogged = new WriteOptions().setDisableWAL(true);
    try {
      dir = Files.createTempDirectory("coverstream-verify");
      Runtime.getRuntime().addShutdownHook(onInterrupt);
      db = RocksDB.open(options, dir.toString());
    } catch (IOException | RocksDBException e) {
      throw failure(e);
    }
  }

  void put(ScratchRow key, ScratchRow value) {
    try {
      db.put(unlogged, key.bytes(), value.bytes());
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  void delete(ScratchRow key) {
    try {
      db.delete(unlogged, key.bytes());
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  ScratchRow.@Nullable Reader get(ScratchRow key) {
    try {
      byte[] value = db.get(key.bytes());
      return value == null ? null : new ScratchRow.Reader(value);
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  /** Visits, in order of key, the rows whose key is this one followed by a number. */
  void scan(ScratchRow prefix, Consumer<ScratchRow.Reader> visitor) {
    try (Slice end = new Slice(prefix.pastAllNumbers());
        ReadOptions bounded = new ReadOptions().setIterateUpperBound(end);
        RocksIterator rows = db.newIterator(bounded)) {
      for (rows.seek(prefix.bytes()); rows.isValid(); rows.next()) {
        visitor.accept(new ScratchRow.Reader(rows.value()));
      }
      rows.status();
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    db.close();
    unlogged.close();
    options.close();
    filter.close();
    deleteFiles();
    Runtime.getRuntime().removeShutdownHook(onInterrupt);
  }

  private void deleteFiles() {
    try {
      Utils.delete(dir.toFile());
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static UncheckedIOException failure(Exception cause) {
    return new UncheckedIOException(
        "cannot use temporary files in %s (%s); choose a place with JAVA_OPTS=-Djava.io.tmpdir=DIR"
            .formatted(System.getProperty("java.io.tmpdir"), cause.getMessage()),
        new IOException(cause));
  }
}
