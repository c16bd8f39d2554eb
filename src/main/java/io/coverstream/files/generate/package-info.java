/** Seeded streams of edges, for demonstrations, tests and benchmarks. */
@NullMarked
package io.coverstream.files.generate;

import org.jspecify.annotations.NullMarked;
