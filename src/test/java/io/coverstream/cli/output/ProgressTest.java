package io.coverstream.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class ProgressTest {
  private static String draw(boolean terminal) {
    StringWriter err = new StringWriter();
    try (Progress progress = new Progress(new PrintWriter(err), "Reading", 10, terminal)) {
      progress.update(5);
    }
    return err.toString();
  }

  @Test
  void onATerminalItDrawsAndWipesItself() {
    assertThat(draw(true)).matches("\rReading \\[#{15}-{15}]  50%\r +\r");
  }

  @Test
  void elsewhereItPrintsNothing() {
    assertThat(draw(false)).isEmpty();
  }
}
