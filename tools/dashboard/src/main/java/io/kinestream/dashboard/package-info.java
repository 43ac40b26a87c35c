/** The live view of the result topics. */
@NullMarked
package io.kinestream.dashboard;

import org.jspecify.annotations.NullMarked;
