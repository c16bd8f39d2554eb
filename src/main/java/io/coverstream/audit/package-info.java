/** Checks the job's output against its input, with none of the job's own code. Internal. */
@NullMarked
package io.coverstream.audit;

import org.jspecify.annotations.NullMarked;
