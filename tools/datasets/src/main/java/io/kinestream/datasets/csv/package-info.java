/** Splits delimited text into rows, cells and numbers. */
@NullMarked
package io.kinestream.datasets.csv;

import org.jspecify.annotations.NullMarked;
