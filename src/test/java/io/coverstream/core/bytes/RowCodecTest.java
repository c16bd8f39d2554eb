package io.coverstream.core.bytes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;

/** Each encoder starts with no room, so that every write must make its own. */
class RowCodecTest {
  @Test
  void numbersOfEveryLengthComeBack() {
    for (int bits = 0; bits < Long.SIZE; bits++) {
      for (long value : new long[] {(1L << bits) - 1, 1L << bits, -(1L << bits)}) {
        assertThat(read(new RowEncoder(0).varLong(value)).varLong()).isEqualTo(value);
        assertThat(read(new RowEncoder(0).int64(value)).int64()).isEqualTo(value);
      }
    }
  }

  @Test
  void gapsAreWrittenAsSingleNumbersWouldBe() {
    int[] ascending = {0, 127, 255, 16_638, 33_022, 999_999, Integer.MAX_VALUE};
    RowEncoder single = new RowEncoder(0).uint8(9);
    for (int i = 0; i < ascending.length; i++) {
      single.varLong(ascending[i] - (i == 0 ? 0 : ascending[i - 1]));
    }

    assertThat(new RowEncoder(0).uint8(9).deltaInts(ascending, ascending.length).toArray())
        .isEqualTo(single.toArray());
  }

  @Test
  void anAbsentValueDiffersFromAnEmptyOne() {
    RowEncoder out =
        new RowEncoder(0).nullableBytes(null).nullableBytes(new byte[0]).text("é").uint8(200);
    assertThat(HexFormat.of().formatHex(out.toArray())).isEqualTo("000103c3a9c8");

    RowDecoder in = read(out);
    assertThat(in.nullableBytes()).isNull();
    assertThat(in.nullableBytes()).isEmpty();
    assertThat(in.text()).isEqualTo("é");
    assertThat(in.uint8()).isEqualTo(200);
    assertThat(in.hasMore()).isFalse();
  }

  @Test
  void aRefusalNamesTheVersionThatWasFound() {
    assertThatIllegalStateException()
        .isThrownBy(() -> RowDecoder.versioned(1, new byte[] {(byte) 200}, "a page"))
        .withMessageContaining("a page in format version 200,");
    assertThatIllegalStateException()
        .isThrownBy(() -> RowDecoder.versioned(1, new byte[0], "a page"))
        .withMessageContaining("a page in format version none,");
  }

  private static RowDecoder read(RowEncoder out) {
    return new RowDecoder(out.toArray(), 0);
  }
}
