/** The names and units of a file's channels. */
@NullMarked
package io.kinestream.datasets.channels;

import org.jspecify.annotations.NullMarked;
