/**
 * The command line: one class for each command, and the options that they share. Internal.
 *
 * <p>Start with {@code Main}, which lists the commands.
 */
@NullMarked
package io.coverstream.cli;

import org.jspecify.annotations.NullMarked;
