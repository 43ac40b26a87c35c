/** Scores a stream's results against its labels. */
@NullMarked
package io.kinestream.evaluation.metrics;

import org.jspecify.annotations.NullMarked;
