/** Changes to test recordings that imitate life outside the laboratory. */
@NullMarked
package io.kinestream.evaluation.disturb;

import org.jspecify.annotations.NullMarked;
