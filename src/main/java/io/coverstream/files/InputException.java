package io.coverstream.files;

import io.coverstream.core.names.Text;

/** A file cannot be read as it is. The message names the file, the line and, if any, the remedy. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Reports a fault of the file as a whole. */
  public InputException(String file, String problem) {
    super(Text.printable(file) + ": " + problem);
  }

  /** Reports a fault on one line, counted from 1. */
  public InputException(String file, long line, String problem) {
    super(Text.printable(file) + ", line " + line + ": " + problem);
  }

  private InputException(String message) {
    super(message);
  }

  /** Reports that the heap cannot hold what the file describes. */
  public static InputException outOfMemory(String file) {
    long megabytes = Runtime.getRuntime().maxMemory() >> 20;
    return new InputException(
        file, "needs more than a heap of " + megabytes + " MB; give Java more with -Xmx");
  }

  /** Returns the same fault with {@code hint} added to its message. */
  InputException with(String hint) {
    return new InputException(getMessage() + " (" + hint + ")");
  }
}
