/** The encoder and decoder that every stored format is written with. Internal. */
@NullMarked
package io.coverstream.core.bytes;

import org.jspecify.annotations.NullMarked;
