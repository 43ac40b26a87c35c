/** Steps, intensity and lack of motion, which are measured beside any model. */
@NullMarked
package io.kinestream.models.runtime.movement;

import org.jspecify.annotations.NullMarked;
