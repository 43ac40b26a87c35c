/** The list of formats, and the layouts of particular data sets and exports. */
@NullMarked
package io.kinestream.datasets.formats;

import org.jspecify.annotations.NullMarked;
