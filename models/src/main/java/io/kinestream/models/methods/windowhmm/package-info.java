/** One fully connected HMM for each activity, compared over a sliding window (Beil and others). */
@NullMarked
package io.kinestream.models.methods.windowhmm;

import org.jspecify.annotations.NullMarked;
