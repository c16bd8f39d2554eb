/** What one task does with each record. Start with {@code ColoringTask}. */
@NullMarked
package io.coverstream.stream.task;

import org.jspecify.annotations.NullMarked;
