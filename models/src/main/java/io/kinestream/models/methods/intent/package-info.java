/** Gait events, and the prediction of the next step's activity after Lee et al. (2020). */
@NullMarked
package io.kinestream.models.methods.intent;

import org.jspecify.annotations.NullMarked;
