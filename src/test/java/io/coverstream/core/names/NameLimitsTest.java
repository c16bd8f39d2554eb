package io.coverstream.core.names;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Names at the very edge of what is allowed. */
class NameLimitsTest {
  @Test
  void theLongestNameAndTheMostNodesAreAccepted() {
    String longest = "x".repeat(Limits.NAME_BYTES);

    assertThat(NodeNames.of(List.of("a", longest)).indexOf(longest)).isEqualTo(1);
    assertThat(NodeNames.numbered(Limits.NODES).indexOf("1000000")).isEqualTo(999_999);
  }

  @Test
  void theFirstAndTheLastSurrogateAreRefusedWhenAlone() {
    for (char half : new char[] {Character.MIN_SURROGATE, Character.MAX_SURROGATE}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> NodeNames.of(List.of("a" + half)))
          .withMessageContaining("not valid Unicode");
    }
  }

  @Test
  void onlyTheNamesOneToNCountAsNumbered() {
    assertThat(NodeNames.of(List.of("2", "3", "1")).isNumbered()).isTrue();
    assertThat(NodeNames.of(List.of("1", "3")).isNumbered()).isFalse();
    assertThat(NodeNames.of(List.of("0", "2")).isNumbered()).isFalse();
  }

  @Test
  void collidingNamesAreFoundAmongShorterAndLongerOnes() {
    // "Aa" and "BB" hash alike, so these sixteen overflow the table and need the binary search.
    List<String> colliding = List.of("");
    for (int i = 0; i < 4; i++) {
      colliding = colliding.stream().flatMap(name -> Stream.of(name + "Aa", name + "BB")).toList();
    }
    List<String> all = new ArrayList<>(colliding);
    for (int i = 0; i < 40; i++) {
      all.addAll(List.of("z" + i, "0".repeat(20) + i));
    }
    NodeNames names = NodeNames.of(all);

    assertThat(all).allSatisfy(name -> assertThat(names.name(names.indexOf(name))).isEqualTo(name));
    assertThat(NodeNames.of(colliding.subList(0, 15)).indexOf(colliding.get(15))).isEqualTo(-1);
  }
}
