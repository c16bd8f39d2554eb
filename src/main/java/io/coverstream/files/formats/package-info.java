/**
 * Reads the formats that have a specification or a syntax of their own: JSON, HIF, hMETIS, PACE and
 * OR-Library. Each reader stands alone; start at {@link
 * io.coverstream.files.formats.JsonLinesReader}. Internal: may change in any release.
 */
@NullMarked
package io.coverstream.files.formats;

import org.jspecify.annotations.NullMarked;
