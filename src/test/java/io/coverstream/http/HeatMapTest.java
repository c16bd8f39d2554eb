package io.coverstream.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.core.names.Limits;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HeatMapTest {
  @Test
  void bandsTakeEveryRankOnceInBoundedSpaceAndTheFirstStayAlone() {
    for (int count :
        IntStream.concat(IntStream.range(0, 200), IntStream.of(Limits.NODES)).toArray()) {
      List<HeatMap.Band> bands = HeatMap.bands(count, HeatMap.ROWS);

      assertThat(bands).hasSize(Math.min(count, HeatMap.ROWS));
      assertThat(bands.stream().limit(HeatMap.ROWS / 2)).allMatch(band -> band.size() == 1);
      assertThat(bands.stream().flatMapToInt(band -> band.sample(count)).toArray())
          .isEqualTo(IntStream.range(0, count).toArray());
    }
  }

  @Test
  void aSampleIsSpreadOverItsBand() {
    assertThat(new HeatMap.Band(10, 400).sample(4)).containsExactly(60, 160, 260, 360);
  }
}
