/** The recipe intent: a dense network that foresees the activity, joined with the decoder. */
@NullMarked
package io.kinestream.models.methods.intent.coming;

import org.jspecify.annotations.NullMarked;
