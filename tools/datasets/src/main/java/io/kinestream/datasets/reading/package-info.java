/** What a format is given and gives back, and what all the files of a data set share. */
@NullMarked
package io.kinestream.datasets.reading;

import org.jspecify.annotations.NullMarked;
