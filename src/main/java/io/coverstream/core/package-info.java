/** One hypergraph's coloring, as a library with no Kafka, Avro or I/O. Public API. */
@NullMarked
package io.coverstream.core;

import org.jspecify.annotations.NullMarked;
