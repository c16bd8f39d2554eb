/**
 * The names that users give to nodes, edges and hypergraphs. Internal.
 *
 * <p>Start with {@code NodeNames}, which turns a name into the engine's index. {@code Limits}
 * bounds names and their number, and {@code Text} makes one safe to print.
 */
@NullMarked
package io.coverstream.core.names;

import org.jspecify.annotations.NullMarked;
