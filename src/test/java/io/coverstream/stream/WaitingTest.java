package io.coverstream.stream;

import static io.coverstream.stream.Records.edge;
import static io.coverstream.stream.Records.named;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.core.Policy;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.files.generate.Generator;
import io.coverstream.files.generate.Generators;
import io.coverstream.stream.store.Stores;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WaitingTest extends DriverTestBase {
  @Test
  void edgesBeforeTheirDefinitionGetTheSameColorsInOrder() {
    Driver job = start();
    Generator stream = Generators.uniform(10, 2_100, 3, 1);
    PolicySettings policy = PolicySettings.of(Policy.GUARDED);
    Records.edges(stream).forEach(edge -> job.send("h", edge));
    assertThat(job.assignments()).isEmpty();

    job.define("h", Records.numbered(10, policy));

    List<ColorAssignment> assignments = job.assignments();
    assertThat(assignments).map(Records::summary).isEqualTo(Records.expected(stream, policy));
    assertThat(assignments).allMatch(a -> a.getSourceOffset() == a.getSequence() - 1);
    assertThat(job.rows(Stores.WAITING)).as("only the totals are left").isEqualTo(1);
  }

  @Test
  void aWaitingEdgeIsCheckedAgainstTheDefinitionThatComes() {
    Driver job = start();
    job.send("h", edge("x", "stranger"));
    job.send("h", edge("y", "a"));
    job.send("hh", edge("z", "a"));
    job.define("h", named("a"));

    assertThat(job.summaries()).containsExactly("y #1 color 1 +1 -0");
    assertThat(job.deadLetters())
        .singleElement()
        .matches(letter -> letter.reason().equals("unknown-node") && letter.origin().offset() == 0);
  }

  @Test
  void pastTheCountTheNewestEdgesAreDeadLetters() {
    settings.put("coverstream.waiting.max.edges", "2");
    Driver job = start();
    List.of("x", "y", "z").forEach(id -> job.send("h", edge(id, "a")));
    job.define("h", named("a"));

    assertThat(job.assignments()).map(a -> a.getEdgeId().toString()).containsExactly("x", "y");
    assertThat(job.reasons()).containsExactly("waiting-full");
  }

  @Test
  void aFloodOfUndefinedHypergraphsIsBoundedAndLetsGoodEdgesThrough() {
    settings.put("coverstream.waiting.max.edges", "2");
    Driver job = start();
    job.define("h", named("a"));
    IntStream.range(0, 50).forEach(i -> job.send("junk" + i, edge("x", "a")));
    job.send("h", edge("x", "a"));

    assertThat(job.reasons()).hasSize(30).containsOnly("waiting-full");
    assertThat(job.assignments()).hasSize(1);
  }

  @Test
  void pastTheTimeTheOldestEdgesAreDeadLettersAndFreeTheirRoom() {
    settings.put("coverstream.waiting.max.ms", "60000");
    settings.put("coverstream.waiting.max.edges", "2");
    Driver job = start();
    job.send("h", edge("old", "a"));
    job.advance(Duration.ofSeconds(40));
    job.send("h", edge("young", "a"));
    job.advance(Duration.ofSeconds(40));
    job.send("h", edge("new", "a"));
    job.define("h", named("a"));

    assertThat(job.reasons()).containsExactly("undefined-hypergraph");
    assertThat(job.assignments())
        .map(a -> a.getEdgeId().toString())
        .containsExactly("young", "new");
  }

  @Test
  void anEdgeAfterACloseWaitsForTheNextDefinition() {
    Driver job = start();
    job.define("h", named("a"));
    job.define("h", null);
    job.send("h", edge("x", "b"));
    job.define("h", null);
    assertThat(job.assignments()).isEmpty();

    job.define("h", named("b"));
    assertThat(job.summaries()).containsExactly("x #1 color 1 +1 -0");
  }
}
