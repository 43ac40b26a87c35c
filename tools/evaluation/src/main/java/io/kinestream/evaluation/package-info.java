/** Splits, metrics and the evaluation report. */
@NullMarked
package io.kinestream.evaluation;

import org.jspecify.annotations.NullMarked;
