/** The choice between scalar code and Java's Vector API. */
@NullMarked
package io.kinestream.models.math.simd;

import org.jspecify.annotations.NullMarked;
