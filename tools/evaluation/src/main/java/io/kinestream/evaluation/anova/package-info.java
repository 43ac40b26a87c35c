/** Analysis of variance over the subjects of finished evaluations, with Tukey's test. */
@NullMarked
package io.kinestream.evaluation.anova;

import org.jspecify.annotations.NullMarked;
