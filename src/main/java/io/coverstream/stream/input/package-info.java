/** Input records, and the checks that they must pass. Start with {@code Input}. */
@NullMarked
package io.coverstream.stream.input;

import org.jspecify.annotations.NullMarked;
