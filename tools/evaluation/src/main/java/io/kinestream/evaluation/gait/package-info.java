/** Measures the gait detector against labelled phases. */
@NullMarked
package io.kinestream.evaluation.gait;

import org.jspecify.annotations.NullMarked;
