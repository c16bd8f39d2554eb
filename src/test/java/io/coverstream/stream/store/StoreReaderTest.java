package io.coverstream.stream.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;

class StoreReaderTest {
  private static final HexFormat HEX = HexFormat.of();

  @Test
  void aPrefixMatchesItsOwnKeysAndNotTheKeyThatEndsItsRange() {
    WritableStore store = new WritableStore(Stores.inMemoryKeyValueStore("rows").get());
    List.of("01", "01ff", "01ff00", "01ffff", "02", "ff", "ff01")
        .forEach(key -> store.put(HEX.parseHex(key), HEX.parseHex(key)));

    assertThat(keys(store, "01ff", 9)).containsExactly("01ff", "01ff00", "01ffff");
    assertThat(keys(store, "01", 2)).containsExactly("01", "01ff");
    assertThat(keys(store, "ff", 9)).containsExactly("ff", "ff01");
    assertThat(store.last(HEX.parseHex("01"))).asHexString().isEqualTo("01FFFF");
    assertThat(store.last(HEX.parseHex("00"))).isNull();
  }

  private static List<String> keys(StoreReader store, String prefix, int max) {
    return store.keys(HEX.parseHex(prefix), HEX.parseHex(prefix), max).stream()
        .map(HEX::formatHex)
        .toList();
  }
}
