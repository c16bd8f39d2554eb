/**
 * Reads edge files, as people really save them. Start at {@link io.coverstream.files.EdgeSource},
 * which opens a file, picks its reader, and checks the edges. Imports run one way: from here to
 * {@code table}, {@code formats}, {@code sink} and {@code text}. Internal: may change in any
 * release.
 */
@NullMarked
package io.coverstream.files;

import org.jspecify.annotations.NullMarked;
