/**
 * What the commands do to a cluster, with no command line in it. Internal.
 *
 * <p>Start with {@code HypergraphProducer}, which sends definitions and edges. {@code JobReset} and
 * {@code DeadLetterReplay} each serve the command of that name.
 */
@NullMarked
package io.coverstream.admin;

import org.jspecify.annotations.NullMarked;
