/**
 * What the commands print and write: rows, tables, progress, errors and the log. Internal.
 *
 * <p>Start with {@code RowWriter} for results, and {@code ErrorReporter} for failures.
 */
@NullMarked
package io.coverstream.cli.output;

import org.jspecify.annotations.NullMarked;
