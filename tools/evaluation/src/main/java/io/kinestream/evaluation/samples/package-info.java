/** Whole recordings in memory, as the papers' experiments take them. */
@NullMarked
package io.kinestream.evaluation.samples;

import org.jspecify.annotations.NullMarked;
