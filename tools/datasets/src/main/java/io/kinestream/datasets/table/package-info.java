/** Finds the header of delimited text, and what its columns mean. */
@NullMarked
package io.kinestream.datasets.table;

import org.jspecify.annotations.NullMarked;
