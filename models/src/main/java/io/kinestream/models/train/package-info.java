/** From labelled recordings to a model. */
@NullMarked
package io.kinestream.models.train;

import org.jspecify.annotations.NullMarked;
