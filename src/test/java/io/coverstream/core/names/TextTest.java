package io.coverstream.core.names;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TextTest {
  @Test
  void aQuoteIsCutAfterEightyCharactersAndNeverInsideOne() {
    String eighty = "😀".repeat(80);

    assertThat(Text.quote(eighty)).isEqualTo("'" + eighty + "'");
    assertThat(Text.quote(eighty + "x")).isEqualTo("'" + eighty + "...'");
  }

  @Test
  void charactersThatControlATerminalAreEscaped() {
    String reversal = Character.toString(0x202E);

    assertThat(Text.printable("é\n\033[2J" + reversal)).isEqualTo("é\\u000a\\u001b[2J\\u202e");
  }
}
