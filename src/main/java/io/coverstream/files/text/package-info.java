/**
 * Turns bytes or a workbook into lines and rows of cells, and holds the flags and the messages
 * about a file. Start at {@link io.coverstream.files.text.InputFile}; the text then flows through
 * {@code ByteInput}, {@code TextInput}, {@code LineReader} and {@code RowReader}. Internal: may
 * change in any release.
 */
@NullMarked
package io.coverstream.files.text;

import org.jspecify.annotations.NullMarked;
