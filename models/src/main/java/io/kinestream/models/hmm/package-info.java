/** Hidden Markov models with mixtures of diagonal Gaussians: scoring, alignment and training. */
@NullMarked
package io.kinestream.models.hmm;

import org.jspecify.annotations.NullMarked;
