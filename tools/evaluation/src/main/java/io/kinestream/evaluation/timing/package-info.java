/** Times a model's windows. */
@NullMarked
package io.kinestream.evaluation.timing;

import org.jspecify.annotations.NullMarked;
