/** What an evaluation will do: its data, its folds and the recipes that it compares. */
@NullMarked
package io.kinestream.evaluation.plan;

import org.jspecify.annotations.NullMarked;
