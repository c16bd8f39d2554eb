/**
 * What a task remembers, with one class for each stored format. Internal.
 *
 * <p>Start with {@code PartitionState}, then {@code HypergraphState}, which is a checkpoint with
 * its {@code Journal} replayed over it. Queries come in through {@code CommittedState}.
 */
@NullMarked
package io.coverstream.stream.state;

import org.jspecify.annotations.NullMarked;
