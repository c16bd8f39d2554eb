package io.coverstream.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;

/** Version 1 of what {@code --table} stores. Never edit these bytes; save new ones beside them. */
class TableFormatTest extends BridgeTestBase {
  private static final HexFormat HEX = HexFormat.of();

  private static final String KEY = "{\"site\":\"n\",\"no\":2}";

  /** The edge e of the hypergraph h, with the nodes é and b. */
  private static final String ROW = "01026802650203c3a90262";

  @Test
  void theSavedBytesAreWhatIsWritten() {
    start("table=", "id=/id", "group=g");
    send(json("{'site': 'n', 'no': 2}"), json("{'id':'e','nodes':'é,b'}"));

    assertThat(drain("g-table-rows-changelog"))
        .singleElement()
        .satisfies(row -> assertThat(row.key()).isEqualTo(json(KEY)))
        .satisfies(row -> assertThat(HEX.formatHex(row.value())).isEqualTo(ROW));
  }

  @Test
  void theSavedBytesAreRead() {
    start("table=", "id=/id");
    driver.getKeyValueStore("table-rows").put(KEY, HEX.parseHex(ROW));

    assertThat(send(json(KEY), json("{'id':'e','nodes':'b,é'}"))).isEmpty();
    assertThat(send(json(KEY), null)).containsExactly("h withdraw e");
  }

  @Test
  void anUnknownVersionStopsTheBridgeAndMakesNoDeadLetter() {
    start("table=");
    driver.getKeyValueStore("table-rows").put("k", new byte[] {2});

    assertThatThrownBy(() -> send(json("k"), null))
        .rootCause()
        .hasMessageContaining("format version 2");
    assertThat(drain("dead-letters")).isEmpty();
  }
}
