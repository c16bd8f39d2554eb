/** The JSON Pointers that the bridge and the file readers share. Internal. */
@NullMarked
package io.coverstream.json;

import org.jspecify.annotations.NullMarked;
