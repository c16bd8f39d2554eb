/**
 * The policies and their state. Internal: may change in any release.
 *
 * <p>Start with {@code Engine}, which takes each edge through these parts:
 *
 * <ul>
 *   <li>The paper: {@code Phases} has its palettes, counters and potential, {@code DetChooser} its
 *       choice of color, and {@code Veto} the bound that keeps its guarantee under any proposer.
 *   <li>The other policies: each is a {@code ColorChooser}. The default's is {@code Proposer}.
 *   <li>The state: {@code NodeTable} and {@code ColorTable}, which {@code CheckpointCodec} stores.
 * </ul>
 */
@NullMarked
package io.coverstream.core.engine;

import org.jspecify.annotations.NullMarked;
