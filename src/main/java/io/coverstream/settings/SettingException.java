package io.coverstream.settings;

/** A setting or a topic is not as the job needs it. The message says what to change. */
public final class SettingException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public SettingException(String message) {
    super(message);
  }
}
