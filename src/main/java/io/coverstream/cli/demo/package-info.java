/** What {@code demo} streams and prints. Internal. */
@NullMarked
package io.coverstream.cli.demo;

import org.jspecify.annotations.NullMarked;
