/** Gait events, and the prediction of the next step's activity after Lee et al. (2020). */
@NullMarked
package io.kinestream.models.intent;

import org.jspecify.annotations.NullMarked;
