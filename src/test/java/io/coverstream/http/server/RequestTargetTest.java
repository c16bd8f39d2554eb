package io.coverstream.http.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RequestTargetTest {
  @Test
  void anyNameSurvivesTheTripThroughAUrl() {
    int[] letters = "./;%2F+ ?#&=\\\n\0é😀".codePoints().toArray();
    Random random = new Random(1);
    for (int round = 0; round < 5000; round++) {
      int[] chosen =
          random.ints(1 + random.nextInt(4), 0, letters.length).map(i -> letters[i]).toArray();
      String name = new String(chosen, 0, chosen.length);
      RequestTarget target =
          new RequestTarget(List.of("api", name, "nodes", name), Map.of("after", name));

      assertThat(RequestTarget.parse(URI.create(target.encoded()).normalize())).isEqualTo(target);
    }
  }

  @Test
  void aPlusIsASpaceInTheQueryOnly() {
    assertThat(RequestTarget.parse(URI.create("/a+b/?after=c+d")))
        .isEqualTo(new RequestTarget(List.of("a+b"), Map.of("after", "c d")));
  }
}
