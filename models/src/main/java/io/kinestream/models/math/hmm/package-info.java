/** Hidden Markov models with mixtures of diagonal Gaussians, and the preparation of their data. */
@NullMarked
package io.kinestream.models.math.hmm;

import org.jspecify.annotations.NullMarked;
