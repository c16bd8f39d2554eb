/** The command line, one class a command. Internal: may change in any release. */
@NullMarked
package io.coverstream.cli;

import org.jspecify.annotations.NullMarked;
