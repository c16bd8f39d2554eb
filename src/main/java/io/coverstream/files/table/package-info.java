/**
 * Reads rows of cells as pairs, lists, a matrix or baskets. Start at {@link
 * io.coverstream.files.table.LayoutDetector}: it profiles the columns in a {@code Table}, has
 * {@code Candidates} list the readings that fit, and returns the {@code Layout} that a reader
 * follows. Internal: may change in any release.
 */
@NullMarked
package io.coverstream.files.table;

import org.jspecify.annotations.NullMarked;
