/** Dense networks evaluated in Java, for batches too small to repay a native call. */
@NullMarked
package io.kinestream.models.math.dense;

import org.jspecify.annotations.NullMarked;
