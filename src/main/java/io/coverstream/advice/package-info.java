/**
 * What would give a hypergraph more covers, worked out from its engine alone. Internal.
 *
 * <p>Start with {@code Wanted}, which names the nodes to send, and {@code Remedies}, which says
 * what a change to the definition would give.
 */
@NullMarked
package io.coverstream.advice;

import org.jspecify.annotations.NullMarked;
