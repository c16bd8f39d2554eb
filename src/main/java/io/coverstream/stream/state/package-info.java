/** What the job keeps in its state stores, one class a format. Internal. */
@NullMarked
package io.coverstream.stream.state;

import org.jspecify.annotations.NullMarked;
