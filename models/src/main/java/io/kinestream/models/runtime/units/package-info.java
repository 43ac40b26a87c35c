/**
 * Finding a model's sensors in packets, and bringing their values to the model's units, whether the
 * packets state theirs or not.
 */
@NullMarked
package io.kinestream.models.runtime.units;

import org.jspecify.annotations.NullMarked;
