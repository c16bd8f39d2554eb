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
 *
 * <p>The paper's terms, with the steps numbered as in docs/algorithm.md:
 *
 * <ul>
 *   <li>A node's phase p, its counters w, w* and c, and its share of Φ are fields of {@code Node}.
 *   <li>The palettes are {@code Phases.paletteSize} and {@code paletteOf}, and the window is from
 *       {@code Phases.firstPalette} to {@code lastPalette}.
 *   <li>Step 1 is {@code Phases.arrive}, and step 3 {@code Phases.receive}.
 *   <li>Step 2 is {@code DetChooser.choose}, with {@code Phases.gain} and {@code GainSearch.scan}.
 *       Under {@code guarded} it is {@code Proposer.choose}, then {@code Veto.rejects} and {@code
 *       Veto.safeColor}.
 *   <li>The random experiment of the analysis is {@code RandomChooser.choose}.
 * </ul>
 *
 * <p>Needs, tolerance, withdrawals and amendments are not the paper's. They are in {@code
 * MultiNode}, {@code Covers}, {@code Vacancies} with {@code Refills}, and {@code AmendmentState}.
 */
@NullMarked
package io.coverstream.core.engine;

import org.jspecify.annotations.NullMarked;
