/** A compact client of Confluent's Schema Registry API. Internal. */
@NullMarked
package io.coverstream.wire.registry;

import org.jspecify.annotations.NullMarked;
