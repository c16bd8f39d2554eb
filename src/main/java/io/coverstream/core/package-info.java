/**
 * One hypergraph's coloring, as a library with no Kafka, Avro or I/O. Public API.
 *
 * <p>Start with {@link io.coverstream.core.Coloring}.
 */
@NullMarked
package io.coverstream.core;

import org.jspecify.annotations.NullMarked;
