package io.coverstream.cli.output;

/** Standard output takes no more, so the command should end at once. {@code Main} says why. */
public final class OutputClosedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public OutputClosedException() {
    super("cannot write the output");
  }
}
