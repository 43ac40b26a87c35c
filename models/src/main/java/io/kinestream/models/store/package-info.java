/** The model file, and the ready-made models. */
@NullMarked
package io.kinestream.models.store;

import org.jspecify.annotations.NullMarked;
