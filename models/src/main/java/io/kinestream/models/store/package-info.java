/** The stored forms of models and results. */
@NullMarked
package io.kinestream.models.store;

import org.jspecify.annotations.NullMarked;
