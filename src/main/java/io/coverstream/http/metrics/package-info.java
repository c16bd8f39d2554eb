/** The meters that {@code /metrics} serves. Start with {@code Metrics}. */
@NullMarked
package io.coverstream.http.metrics;

import org.jspecify.annotations.NullMarked;
