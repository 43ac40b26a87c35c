/** Counts what recordings hold: channels, labels, sessions and gaps. */
@NullMarked
package io.kinestream.datasets.survey;

import org.jspecify.annotations.NullMarked;
