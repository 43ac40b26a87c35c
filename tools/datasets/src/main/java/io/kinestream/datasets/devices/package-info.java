/** Readers of research devices' files: Axivity, ActiGraph and GENEActiv. */
@NullMarked
package io.kinestream.datasets.devices;

import org.jspecify.annotations.NullMarked;
