/** What {@code color} and {@code compare} do with a file's edges. Internal. */
@NullMarked
package io.coverstream.cli.color;

import org.jspecify.annotations.NullMarked;
