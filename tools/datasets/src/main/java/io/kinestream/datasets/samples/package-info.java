/** Turns tables of samples into recordings. */
@NullMarked
package io.kinestream.datasets.samples;

import org.jspecify.annotations.NullMarked;
