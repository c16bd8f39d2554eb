package io.coverstream.settings;

/** Bad usage or bad input: the message is shown with no stack trace, and the exit status is 2. */
public final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UsageException(String message) {
    super(message);
  }
}
