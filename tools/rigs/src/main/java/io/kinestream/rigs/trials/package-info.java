/** The fault run and the soak run. */
@NullMarked
package io.kinestream.rigs.trials;

import org.jspecify.annotations.NullMarked;
