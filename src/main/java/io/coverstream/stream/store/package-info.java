/**
 * The state stores as tables of bytes: their keys, and access to them. Internal.
 *
 * <p>Start with {@code StoreKeys}, which lists every kind of row, and {@code Stores}.
 */
@NullMarked
package io.coverstream.stream.store;

import org.jspecify.annotations.NullMarked;
