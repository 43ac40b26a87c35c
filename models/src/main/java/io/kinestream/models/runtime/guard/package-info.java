/** Repairs and flags samples that are unlike those of training. */
@NullMarked
package io.kinestream.models.runtime.guard;

import org.jspecify.annotations.NullMarked;
