package io.coverstream.core.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SavedCheckpointsTest {
  private static final Path FOLDER = Path.of("src/test/resources/io/coverstream/core/engine");
  private static final Path VERSION_TWO = FOLDER.resolve("checkpoint-v2");

  /** After a deliberate change, save a new directory with {@link SavedCheckpoint#main}. */
  private static final Path NEWEST = VERSION_TWO;

  @ParameterizedTest
  @EnumSource
  void rowsSavedInVersionTwoRestoreAndCarryOn(SavedCheckpoint saved) throws IOException {
    Engine engine = saved.restore(Files.readAllLines(saved.file(VERSION_TWO, "rows")));

    assertThat(SavedCheckpoint.describeAndCarryOn(engine))
        .isEqualTo(Files.readAllLines(saved.file(VERSION_TWO, "meaning")));
  }

  @ParameterizedTest
  @EnumSource
  void todaysRowsAreTheNewestSavedOnes(SavedCheckpoint saved) throws IOException {
    assertThat(saved.write()).isEqualTo(Files.readAllLines(saved.file(NEWEST, "rows")));
  }
}
