/** The experiment of the Bayesian recognition paper. */
@NullMarked
package io.kinestream.evaluation.bayes;

import org.jspecify.annotations.NullMarked;
