/**
 * Takes the edges that a reader finds, and keeps off the heap whatever grows with them. Start at
 * {@link io.coverstream.files.sink.EdgeSink}. Internal: may change in any release.
 */
@NullMarked
package io.coverstream.files.sink;

import org.jspecify.annotations.NullMarked;
