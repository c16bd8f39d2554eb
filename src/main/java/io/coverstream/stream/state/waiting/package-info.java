/** Records whose turn has not come. Start with {@code WaitingQueue}. */
@NullMarked
package io.coverstream.stream.state.waiting;

import org.jspecify.annotations.NullMarked;
