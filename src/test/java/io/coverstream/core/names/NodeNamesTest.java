package io.coverstream.core.names;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NodeNamesTest {
  @Test
  void namesIndexByLengthThenBytesWhateverTheirOrder() {
    NodeNames names = NodeNames.of(List.of("é", "zz", "b", "aaa", "a"));
    assertThat(IntStream.range(0, 5).mapToObj(names::name))
        .containsExactly("a", "b", "zz", "é", "aaa");
    assertThat(names.indexOf("é")).isEqualTo(3);
    assertThat(names.indexOf("aaab".getBytes(UTF_8), 3)).isEqualTo(4);
    assertThat(names.indexOf("aa")).isEqualTo(-1);
  }

  @Test
  void listedNumbersIndexAsCountedOnes() {
    List<String> numbers = IntStream.range(0, 120).mapToObj(i -> "" + (120 - i)).toList();
    for (NodeNames names : List.of(NodeNames.of(numbers), NodeNames.numbered(120))) {
      assertThat(numbers).allMatch(name -> names.indexOf(name) == Integer.parseInt(name) - 1);
      assertThat(names.name(99)).isEqualTo("100");
      assertThat(List.of("", "0", "01", "121", "+1", "-1", "1 ", "٣", "4294967297"))
          .allMatch(name -> names.indexOf(name) == -1);
    }
  }

  @Test
  void namesWithOneHashAreAllFound() {
    List<String> colliding =
        IntStream.range(1024, 2048)
            .mapToObj(bits -> Integer.toBinaryString(bits).replace("0", "Aa").replace("1", "BB"))
            .toList();
    NodeNames names = NodeNames.of(colliding);
    assertThat(colliding).allMatch(name -> names.name(names.indexOf(name)).equals(name));
    assertThat(names.indexOf("Aa".repeat(11))).isEqualTo(-1);
  }

  @Test
  void halfASurrogatePairIsNotAQuestionMark() {
    assertThat(NodeNames.of(List.of("?", "😀")).indexOf("\ud83d")).isEqualTo(-1);
  }

  @Test
  void badDefinitionsAreRefusedWithTheirCause() {
    assertRefused(List.of(), "from 1 to 1000000 nodes");
    assertRefused(List.of("a", "b", "a"), "'a' is listed twice");
    assertRefused(List.of("a", ""), "empty");
    assertRefused(List.of("é".repeat(129)), "longer than 256 bytes");
    assertRefused(List.of("\ud83d"), "not valid Unicode");
    assertThatIllegalArgumentException().isThrownBy(() -> NodeNames.numbered(Limits.NODES + 1));
  }

  private static void assertRefused(List<String> names, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> NodeNames.of(names))
        .withMessageContaining(cause);
  }
}
