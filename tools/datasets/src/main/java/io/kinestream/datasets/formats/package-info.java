/** The layouts of particular data sets and devices. */
@NullMarked
package io.kinestream.datasets.formats;

import org.jspecify.annotations.NullMarked;
