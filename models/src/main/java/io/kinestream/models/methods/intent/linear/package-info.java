/** Linear classifiers of the next step. */
@NullMarked
package io.kinestream.models.methods.intent.linear;

import org.jspecify.annotations.NullMarked;
