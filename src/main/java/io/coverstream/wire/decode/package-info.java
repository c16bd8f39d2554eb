/** Reads Avro that any writer may have written. Start with {@code RecordReader}. */
@NullMarked
package io.coverstream.wire.decode;

import org.jspecify.annotations.NullMarked;
