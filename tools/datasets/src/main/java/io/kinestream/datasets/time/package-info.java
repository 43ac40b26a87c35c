/** Reads dates, puts stamped rows in order, and cuts them into packets. */
@NullMarked
package io.kinestream.datasets.time;

import org.jspecify.annotations.NullMarked;
