/** Each fold's windows as NumPy files, for networks that are trained elsewhere. */
@NullMarked
package io.kinestream.evaluation.windows;

import org.jspecify.annotations.NullMarked;
