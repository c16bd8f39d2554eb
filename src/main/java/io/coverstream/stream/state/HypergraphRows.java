package io.coverstream.stream.state;

import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.StoreReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One hypergraph's rows of the {@code hypergraphs} store, all of one moment, sorted by kind. */
final class HypergraphRows {
  final List<byte[]> names = new ArrayList<>();
  final List<byte[]> addedNames = new ArrayList<>();
  final List<byte[]> needs = new ArrayList<>();
  final List<Map.Entry<byte[], byte[]>> engine = new ArrayList<>();
  final List<byte[]> pages = new ArrayList<>();
  byte @Nullable [] checkpoint;
  byte @Nullable [] deadLetters;

  HypergraphRows(StoreReader state, long slot) {
    byte[] prefix = StoreKeys.state(slot).toArray();
    state.scan(
        prefix,
        prefix,
        (key, value) -> {
          switch (key[prefix.length]) {
            case StoreKeys.NAMES -> names.add(value);
            case StoreKeys.ADDED_NAMES -> addedNames.add(value);
            case StoreKeys.NEEDS -> needs.add(value);
            case StoreKeys.CHECKPOINT -> checkpoint = value;
            case StoreKeys.ENGINE ->
                engine.add(
                    Map.entry(Arrays.copyOfRange(key, prefix.length + 1, key.length), value));
            case StoreKeys.JOURNAL -> pages.add(value);
            case StoreKeys.DEAD_LETTERS -> deadLetters = value;
            default ->
                throw new IllegalStateException(
                    "the state store holds a row of unknown kind "
                        + key[prefix.length]
                        + "; run the release that wrote it, or a later one");
          }
          return true;
        });
  }
}
