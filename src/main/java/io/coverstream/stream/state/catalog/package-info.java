/** Which hypergraphs are open, and their definitions. Start with {@code Catalog}. */
@NullMarked
package io.coverstream.stream.state.catalog;

import org.jspecify.annotations.NullMarked;
