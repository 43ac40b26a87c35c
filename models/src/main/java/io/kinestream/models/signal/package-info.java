/** Samples, channels and labels, as stages see them. */
@NullMarked
package io.kinestream.models.signal;

import org.jspecify.annotations.NullMarked;
