/** Intensity and steps in epochs of 5 s, and the measures that studies publish from them. */
@NullMarked
package io.kinestream.models.epochs;

import org.jspecify.annotations.NullMarked;
