/** The first assignment of each edge id. Start with {@code EdgeIds}. */
@NullMarked
package io.coverstream.stream.state.ids;

import org.jspecify.annotations.NullMarked;
