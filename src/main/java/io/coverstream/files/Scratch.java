package io.coverstream.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** Temporary files, for what would make the heap grow with the input. */
final class Scratch {
  private Scratch() {}

  /** Opens a file that only this user can read, and that goes when it is closed or the JVM dies. */
  static FileChannel open() throws IOException {
    return FileChannel.open(
        Files.createTempFile("coverstream", ".tmp"),
        StandardOpenOption.READ,
        StandardOpenOption.WRITE,
        StandardOpenOption.DELETE_ON_CLOSE);
  }

  static UncheckedIOException failed(IOException cause) {
    return new UncheckedIOException(
        "cannot use a temporary file in "
            + System.getProperty("java.io.tmpdir")
            + " (set java.io.tmpdir to another directory): "
            + ByteInput.describe(cause),
        cause);
  }

  static void close(@Nullable FileChannel file) {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      // Its content is no longer wanted.
    }
  }
}
