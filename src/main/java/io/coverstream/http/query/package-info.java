/** The routes under {@code /api/hypergraphs}. Start with {@code QueryHandler}. */
@NullMarked
package io.coverstream.http.query;

import org.jspecify.annotations.NullMarked;
