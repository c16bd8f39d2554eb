package io.coverstream.wire;

import org.apache.kafka.common.KafkaException;

/**
 * The schema registry stayed out of reach, or refused one of our schemas. No record is at fault, so
 * none may be skipped. The message holds no secret, and there is no cause that could.
 */
public final class RegistryException extends KafkaException {
  private static final long serialVersionUID = 1L;

  public RegistryException(String message) {
    super(message);
  }
}
