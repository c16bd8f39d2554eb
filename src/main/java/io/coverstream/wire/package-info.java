/**
 * How records look on the topics: the serdes, and the headers of dead letters.
 *
 * <p>Start with {@link io.coverstream.wire.AvroSerdes}. It is public API, with the exceptions that
 * it names and their {@link io.coverstream.wire.Reason}. The rest is internal: {@code BuiltinSerde}
 * or {@code ConfluentSerde} finds a writer's schema, and {@code RecordReader} decodes with it.
 */
@NullMarked
package io.coverstream.wire;

import org.jspecify.annotations.NullMarked;
