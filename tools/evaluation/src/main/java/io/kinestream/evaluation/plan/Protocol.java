package io.kinestream.evaluation.plan;

import io.kinestream.evaluation.metrics.Judging;
import io.kinestream.models.recipe.LabelMap;

/**
 * How candidates are measured.
 *
 * @param maxFolds how many of the split's folds are run, from the first
 * @param labelMap what the data's labels go through before a recipe's own map
 */
public record Protocol(Split split, int maxFolds, long seed, LabelMap labelMap, Judging judging) {}
