/** Every policy beside an offline search, as figures and as a plot. Internal: may change. */
@NullMarked
package io.coverstream.compare;

import org.jspecify.annotations.NullMarked;
