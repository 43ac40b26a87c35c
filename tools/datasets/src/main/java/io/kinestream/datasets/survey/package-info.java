/** Counts what recordings hold, and says how they suit a model. */
@NullMarked
package io.kinestream.datasets.survey;

import org.jspecify.annotations.NullMarked;
