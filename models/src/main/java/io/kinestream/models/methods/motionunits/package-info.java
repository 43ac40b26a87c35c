/**
 * Motion Units: activities as sequences of named, shared HMM states (Liu, Hartmann and Schultz).
 */
@NullMarked
package io.kinestream.models.methods.motionunits;

import org.jspecify.annotations.NullMarked;
