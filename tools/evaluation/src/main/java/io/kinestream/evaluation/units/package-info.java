/** The experiments of the Motion Units paper. */
@NullMarked
package io.kinestream.evaluation.units;

import org.jspecify.annotations.NullMarked;
