/** Turns tables of samples into recordings. */
@NullMarked
package io.kinestream.datasets.table;

import org.jspecify.annotations.NullMarked;
