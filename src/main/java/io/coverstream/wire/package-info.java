/** Topics, serdes, the registry client and dead letters. Internal, but for AvroSerdes. */
@NullMarked
package io.coverstream.wire;

import org.jspecify.annotations.NullMarked;
