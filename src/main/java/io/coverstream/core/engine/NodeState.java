package io.coverstream.core.engine;

/**
 * One node's counters. Policies without phases leave all but the degree and the colors held at 0.
 *
 * @param phase the node's phase, p, from 1
 * @param w the edges of this phase whose window of palettes reached the node's palette
 * @param wStar the other edges of this phase
 * @param credited the colors of its palette that the node is credited with, c
 * @param degree the edges that held the node
 * @param colorsHeld the distinct colors of those edges
 * @param exponent the logarithm of the node's potential, x
 */
public record NodeState(
    int phase, long w, long wStar, long credited, long degree, long colorsHeld, double exponent) {}
