/** The policies and their state. Internal: may change in any release. */
@NullMarked
package io.coverstream.core.engine;

import org.jspecify.annotations.NullMarked;
