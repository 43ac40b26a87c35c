/** Gait events, and the prediction of the next step at each. */
@NullMarked
package io.kinestream.models.intent;

import org.jspecify.annotations.NullMarked;
