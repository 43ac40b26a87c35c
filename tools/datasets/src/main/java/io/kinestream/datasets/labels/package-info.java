/** Labels that are kept apart from the samples. */
@NullMarked
package io.kinestream.datasets.labels;

import org.jspecify.annotations.NullMarked;
