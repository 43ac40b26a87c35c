/** The measures, their catalogue, and the arithmetic that adds their columns up. */
@NullMarked
package io.kinestream.models.measures;

import org.jspecify.annotations.NullMarked;
