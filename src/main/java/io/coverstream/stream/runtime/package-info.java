/** The job's start, failures, state directory and restore. Start with {@code Job}. */
@NullMarked
package io.coverstream.stream.runtime;

import org.jspecify.annotations.NullMarked;
