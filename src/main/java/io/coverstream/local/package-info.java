/** A broker and a schema registry in this process, for trying things out. Internal. */
@NullMarked
package io.coverstream.local;

import org.jspecify.annotations.NullMarked;
