/** Finds heel contacts and toe offs in the angular velocity of the shanks. */
@NullMarked
package io.kinestream.models.methods.intent.gait;

import org.jspecify.annotations.NullMarked;
