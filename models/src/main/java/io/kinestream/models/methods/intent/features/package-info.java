/** Describes the window before each gait event, and labels it for training. */
@NullMarked
package io.kinestream.models.methods.intent.features;

import org.jspecify.annotations.NullMarked;
