package io.coverstream.cli.output;

import java.io.PrintWriter;

/** Standard output takes no more, so the command should end at once. */
public final class OutputClosedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public OutputClosedException() {
    super("cannot write the output");
  }

  /**
   * Returns the exit status. A reader that has seen enough, such as {@code head}, is no failure;
   * anything else, such as a full disk, is one and is reported on {@code err}.
   */
  public int exitStatus(PrintWriter err) {
    if (StandardStreams.outIsPipe()) {
      return 0;
    }
    err.println("Cannot write to standard output. Is the disk full?");
    err.flush();
    return 1;
  }
}
