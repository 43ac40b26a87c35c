/** The light ANN and its four rival networks. */
@NullMarked
package io.kinestream.models.neural;

import org.jspecify.annotations.NullMarked;
