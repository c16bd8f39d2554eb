package io.coverstream.bridge;

import com.fasterxml.jackson.databind.JsonNode;

/** The trees that a {@link Selector} can point into. */
interface Event {
  JsonNode value();

  /** Returns the key: with its fields if {@code structured}, and otherwise as one name. */
  JsonNode key(boolean structured);

  /** Returns a key that Kafka's {@code IntegerSerializer} or {@code LongSerializer} wrote. */
  JsonNode integerKey();
}
