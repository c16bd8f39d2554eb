package io.coverstream.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The version that is being built, and those that have been released. */
public final class Releases {
  /** Matches the library's Maven coordinates. Its group is the version. */
  public static final Pattern COORDINATES =
      Pattern.compile("<artifactId>coverstream</artifactId>\\s*<version>([^<]+)</version>");

  public static final String CURRENT =
      COORDINATES.matcher(read("pom.xml")).results().findFirst().orElseThrow().group(1);

  private Releases() {}

  /** Returns the versions in {@code .ci/releases}, oldest first. */
  public static List<String> earlier() {
    return read(".ci/releases").lines().map(line -> line.substring(0, line.indexOf(' '))).toList();
  }

  private static String read(String file) {
    try {
      return Files.readString(Path.of(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
