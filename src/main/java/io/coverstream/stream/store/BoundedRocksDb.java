package io.coverstream.stream.store;

import io.coverstream.settings.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.CompressionType;
import org.rocksdb.IndexType;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteBufferManager;

/** Holds the memory of all RocksDB stores in the process to {@code coverstream.rocksdb.bytes}. */
public final class BoundedRocksDb implements RocksDBConfigSetter {

  private record Shared(Cache cache, WriteBufferManager writeBuffers) {}

  /** Streams makes one setter a store, so what they share is static, and lasts with the process. */
  private static @Nullable Shared shared;

  /** For Streams, which creates this class by name. */
  public BoundedRocksDb() {}

  /** Loads RocksDB now, since on a stream thread a failure would name no cause. */
  public static void load() {
    try {
      RocksDB.loadLibrary();
    } catch (RuntimeException | UnsatisfiedLinkError e) {
      throw new UncheckedIOException(
          "RocksDB cannot unpack its native library into %s, or run it from there; mount a volume at that path, or set java.io.tmpdir"
              .formatted(System.getProperty("java.io.tmpdir")),
          new IOException(e));
    }
  }

  @Override
  public void setConfig(String storeName, Options options, Map<String, Object> settings) {
    Shared memory = shared(settings);
    BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
    table.setBlockCache(memory.cache());
    // Indexes and filters count against the cache, and are loaded in small pieces.
    table.setCacheIndexAndFilterBlocks(true);
    table.setCacheIndexAndFilterBlocksWithHighPriority(true);
    table.setIndexType(IndexType.kTwoLevelIndexSearch);
    table.setPartitionFilters(true);
    table.setPinTopLevelIndexAndFilter(true);
    options.setTableFormatConfig(table);
    options.setWriteBufferManager(memory.writeBuffers());
    // Many lookups find nothing, so every level needs its filter.
    options.setOptimizeFiltersForHits(false);
    options.setCompressionType(CompressionType.LZ4_COMPRESSION);
  }

  @Override
  public void close(String storeName, Options options) {}

  private static synchronized Shared shared(Map<String, Object> settings) {
    if (shared == null) {
      long bytes = Settings.parse(settings).rocksDbBytes();
      Cache cache = new LRUCache(bytes, -1, false, 0.25);
      shared = new Shared(cache, new WriteBufferManager(bytes / 2, cache));
    }
    return shared;
  }
}
