/** Recognition from one accelerometer that is worn any way up: the ready-made models' recipes. */
@NullMarked
package io.kinestream.models.methods.everyday;

import org.jspecify.annotations.NullMarked;
