package io.coverstream.cli.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Tells what the process's standard streams are attached to, which Java 17 has no call for. */
public final class StandardStreams {
  private static final int TYPE_MASK = 0xF000;
  private static final int FIFO = 0x1000;
  private static final int SOCKET = 0xC000;

  private StandardStreams() {}

  /** Returns whether the stream with this descriptor (0, 1 or 2) is a terminal. */
  @SuppressWarnings("SystemConsoleNull") // The releases where it is never null are left out.
  public static boolean isTerminal(int descriptor) {
    try {
      String target = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return target.startsWith("/dev/pts/") || target.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException e) {
      int release = Runtime.version().feature();
      return (release < 22 || release > 24) && System.console() != null;
    }
  }

  /** Returns whether standard output is a pipe; true where the system does not say. */
  public static boolean outIsPipe() {
    try {
      int type = (Integer) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & TYPE_MASK;
      return type == FIFO || type == SOCKET;
    } catch (IOException | UnsupportedOperationException | IllegalArgumentException e) {
      return true;
    }
  }
}
