/**
 * The search for many covers in a hypergraph whose edges are all known. Internal: may change.
 *
 * <p>Start with {@code OfflineSearch}. It has {@code GreedyCovers} build a first coloring of an
 * {@code InMemoryHypergraph}, and {@code LocalSearch} add covers to it. {@code OfflineColoring} is
 * the result.
 */
@NullMarked
package io.coverstream.offline;

import org.jspecify.annotations.NullMarked;
