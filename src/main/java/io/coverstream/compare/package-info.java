/**
 * Every policy beside the offline search. Internal: may change.
 *
 * <p>Start with {@code Comparison}, which has the figures. {@code Plot} draws them.
 */
@NullMarked
package io.coverstream.compare;

import org.jspecify.annotations.NullMarked;
