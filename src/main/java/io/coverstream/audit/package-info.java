/**
 * Checks the job's output against its input, with none of the job's own code. Internal.
 *
 * <p>Start with {@code Audit}, which reads the topics, then {@code GenerationAudit}, which recounts
 * one hypergraph from its definition to its close.
 */
@NullMarked
package io.coverstream.audit;

import org.jspecify.annotations.NullMarked;
