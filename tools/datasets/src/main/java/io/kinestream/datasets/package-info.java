/** Readers of recordings, and the simulator. */
@NullMarked
package io.kinestream.datasets;

import org.jspecify.annotations.NullMarked;
