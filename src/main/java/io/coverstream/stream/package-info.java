/**
 * The Kafka Streams job. Internal, but for {@link io.coverstream.stream.CoverstreamTopology}.
 *
 * <p>Start with {@code task.RecordHandler}, which has the rules for each input record. {@code
 * JobTopology} wires it to the topics, and {@code runtime.Job} starts and stops an instance.
 */
@NullMarked
package io.coverstream.stream;

import org.jspecify.annotations.NullMarked;
