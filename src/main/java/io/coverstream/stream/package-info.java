/** The Kafka Streams job. Internal, but for CoverstreamTopology. */
@NullMarked
package io.coverstream.stream;

import org.jspecify.annotations.NullMarked;
