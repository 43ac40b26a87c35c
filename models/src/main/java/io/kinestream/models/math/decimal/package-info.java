/** Reading decimal numbers in bulk. */
@NullMarked
package io.kinestream.models.math.decimal;

import org.jspecify.annotations.NullMarked;
