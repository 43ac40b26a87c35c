/** Turns what devices send into unbroken, finite samples at a model's rate and channels. */
@NullMarked
package io.kinestream.models.runtime.align;

import org.jspecify.annotations.NullMarked;
