package io.coverstream.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.names.Text;
import io.coverstream.settings.UsageException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A file that a flag names for output. */
public final class OutputFile {
  private OutputFile() {}

  /** Refuses, before any work is done, a place that cannot be written or that is an input. */
  public static void check(String flag, String file, @Nullable String... inputs) {
    String what = flag + " " + Text.printable(file);
    if (file.equals("-")) {
      throw new UsageException(flag + " needs a file, since the results go to standard output");
    }
    try {
      Path path = Path.of(file).toAbsolutePath();
      Path directory = path.getParent();
      if (directory == null || Files.isDirectory(path)) {
        throw new UsageException(what + " is a directory");
      } else if (!Files.isDirectory(directory)) {
        throw new UsageException(
            what + ": there is no directory " + Text.printable(directory.toString()));
      }
      for (String input : inputs) {
        Path read = input == null ? null : Path.of(input.equals("-") ? "/dev/stdin" : input);
        if (read != null
            && Files.isRegularFile(path)
            && Files.exists(read)
            && Files.isSameFile(path, read)) {
          throw new UsageException(what + " would overwrite the input");
        }
      }
    } catch (IOException | InvalidPathException e) {
      throw cannotWrite(file, e);
    }
  }

  public static PrintWriter open(String file) {
    try {
      return new PrintWriter(new FileOutputStream(file), false, UTF_8);
    } catch (IOException e) {
      throw cannotWrite(file, e);
    }
  }

  private static UsageException cannotWrite(String file, Exception cause) {
    return new UsageException("cannot write " + Text.printable(file + ": " + cause.getMessage()));
  }

  public static UncheckedIOException failed(String file) {
    String message = "cannot write to " + Text.printable(file) + "; is the disk full?";
    return new UncheckedIOException(message, new IOException(message));
  }
}
