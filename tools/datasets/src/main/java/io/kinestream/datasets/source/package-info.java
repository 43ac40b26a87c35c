/** Finds and opens files, on disk and inside archives. */
@NullMarked
package io.kinestream.datasets.source;

import org.jspecify.annotations.NullMarked;
