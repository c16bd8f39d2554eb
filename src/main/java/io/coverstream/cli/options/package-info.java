/** The flags that several commands share. Internal. */
@NullMarked
package io.coverstream.cli.options;

import org.jspecify.annotations.NullMarked;
