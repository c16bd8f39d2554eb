package io.coverstream.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.coverstream.files.text.InputException;
import io.coverstream.files.text.Sample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Reads public files that other people's tools wrote. */
class SharedFormatsTest {
  private static final Path SHARED = Path.of("../shared");

  @BeforeEach
  void needsTheSharedFolder() {
    assumeTrue(Files.isDirectory(SHARED.resolve("formats")), "../shared is absent");
  }

  /** Hides the file's name, so that only its content can tell its format. */
  private static Read read(String file, String... flags) throws IOException {
    return Read.stream("f", Files.newInputStream(SHARED.resolve(file)), flags);
  }

  private static List<String> list(String directory) throws IOException {
    try (Stream<Path> files = Files.list(SHARED.resolve(directory))) {
      List<String> names = files.map(file -> directory + "/" + file.getFileName()).toList();
      assertThat(names).isNotEmpty();
      return names;
    }
  }

  @Test
  void rawGroceriesNameTheirScarcestNodesAndCanBeThinned() throws IOException {
    assertThat(read("formats/groceries.csv").report())
        .contains("169 nodes, 9,835 edges", "'baby food'", "--min-degree 100");
    assertThat(read("formats/groceries.csv", "min-degree=100").report())
        .contains("88 nodes, 9,646 edges", "189 empty edges");
  }

  @Test
  void orLibraryFilesAreDetectedInBothLayouts() throws IOException {
    assertThat(read("formats/orlib/scpb1.txt").edges())
        .isEqualTo(read("streams/scpb1.txt").edges());
    assertThat(read("formats/orlib/rail516").report()).contains("516 nodes, 47,311 edges");
  }

  @Test
  void theFourHmetisVariantsAgreeAndPaceIsRead() throws IOException {
    for (String file : list("formats/hmetis")) {
      if (file.contains("bremen")) {
        assertThat(read(file).report()).contains("32 nodes, 31 edges");
      } else {
        assertThat(read(file).edges())
            .as(file)
            .containsExactly("1:1,2", "2:1,5,6,7", "3:4,5,6", "4:2,3,4");
      }
    }
  }

  @Test
  void hifsValidFilesAllParseAndItsInvalidOnesAreAllRefused() throws IOException {
    assertThat(read("formats/hif/lesmis.hif.json").report())
        .contains("as hif", "80 nodes, 402 edges");
    for (String file : list("formats/hif/HIF-compliant")) {
      assertThat(read(file).report()).as(file).contains("as hif");
    }
    for (String file : list("formats/hif/HIF-non-compliant")) {
      assertThatThrownBy(() -> read(file), file).isInstanceOf(InputException.class);
    }
  }

  @Test
  void everyStreamIsReadAsLinesWithItsReferenceCounts() throws IOException {
    for (String row :
        Sample.after(Files.readAllLines(SHARED.resolve("streams/reference.csv")), 0)) {
      String[] cells = row.split(",", -1);
      try (EdgeSource source =
              EdgeSource.open(
                  SHARED.resolve("streams/" + cells[0] + ".txt").toString(),
                  Read.options(),
                  n -> {});
          EdgeFile file = source.check()) {
        assertThat(row)
            .startsWith(
                cells[0]
                    + ","
                    + file.nodes().size()
                    + ","
                    + file.edges()
                    + ","
                    + file.minDegree()
                    + ",");
        assertThat(file.report()).as(row).hasSize(2);
      }
    }
  }
}
