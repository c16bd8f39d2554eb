package io.coverstream.core.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SavedCheckpointsTest {
  private static final Path FOLDER = Path.of("src/test/resources/io/coverstream/core/engine");
  private static final Path VERSION_TWO = FOLDER.resolve("checkpoint-v2");

  /** After a deliberate change, save a new directory with {@link SavedCheckpoint#main}. */
  private static final Path NEWEST = FOLDER.resolve("checkpoint-v3");

  @ParameterizedTest
  @EnumSource
  void savedRowsRestoreAndCarryOn(SavedCheckpoint saved) throws IOException {
    for (Path version : List.of(VERSION_TWO, NEWEST)) {
      Engine engine = saved.restore(Files.readAllLines(saved.file(version, "rows")));

      assertThat(SavedCheckpoint.describeAndCarryOn(engine))
          .isEqualTo(Files.readAllLines(saved.file(version, "meaning")));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aCheckpointOverRowsOfVersionTwoLosesNothing(SavedCheckpoint saved) throws IOException {
    List<String> rows = Files.readAllLines(saved.file(VERSION_TWO, "rows"));
    Engine engine = saved.restore(rows);
    engine.amend(new Amendment(List.of(), List.of()));

    List<String> rewritten = SavedCheckpoint.checkpointOver(rows, engine);

    assertThat(rewritten).as("rows of opened colors").noneMatch(row -> row.startsWith("03"));
    assertThat(SavedCheckpoint.describeAndCarryOn(saved.restore(rewritten)))
        .isEqualTo(SavedCheckpoint.describeAndCarryOn(engine));
  }

  @ParameterizedTest
  @EnumSource
  void todaysRowsAreTheNewestSavedOnes(SavedCheckpoint saved) throws IOException {
    assertThat(saved.write()).isEqualTo(Files.readAllLines(saved.file(NEWEST, "rows")));
  }
}
