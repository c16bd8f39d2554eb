/** The optional serde on Confluent's classes. Start with {@code ConfluentSerde}. */
@NullMarked
package io.coverstream.wire.confluent;

import org.jspecify.annotations.NullMarked;
