/** How {@code send} reads and produces edges. Internal. */
@NullMarked
package io.coverstream.cli.send;

import org.jspecify.annotations.NullMarked;
