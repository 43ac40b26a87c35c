package io.kinestream.evaluation.plan;

/**
 * How candidates are measured.
 *
 * @param maxFolds how many of the split's folds are run, from the first
 * @param marginMicros how near a bout's edge a decision counts as transitional
 */
public record Protocol(Split split, int maxFolds, long seed, long marginMicros) {}
