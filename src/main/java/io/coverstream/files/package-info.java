/** Reads edge files, as people really save them. Internal: may change in any release. */
@NullMarked
package io.coverstream.files;

import org.jspecify.annotations.NullMarked;
