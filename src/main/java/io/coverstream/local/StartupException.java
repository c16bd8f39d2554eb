package io.coverstream.local;

/** The embedded broker or registry cannot start. The message tells the user why. */
public final class StartupException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  StartupException(String message) {
    super(message);
  }

  StartupException(String message, Throwable cause) {
    super(message + ": " + cause, cause);
  }

  static StartupException portTaken(int port, String server) {
    return new StartupException(
        "Port "
            + port
            + " is not free for the "
            + server
            + ". Stop what uses it, or choose another.");
  }
}
