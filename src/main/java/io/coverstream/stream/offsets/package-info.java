/** How far the inputs have been applied. Start with {@code OffsetDeduplicator}. */
@NullMarked
package io.coverstream.stream.offsets;

import org.jspecify.annotations.NullMarked;
