/**
 * Opens recordings in any format. Its packages are layers, each using only those before it: names,
 * source, csv, reading, time, table, labels, samples, devices, simulator, formats, this one, and
 * survey.
 */
@NullMarked
package io.kinestream.datasets;

import org.jspecify.annotations.NullMarked;
