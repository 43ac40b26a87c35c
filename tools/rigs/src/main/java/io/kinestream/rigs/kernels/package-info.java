/** Each step of recognition alone, under JMH. */
@NullMarked
package io.kinestream.rigs.kernels;

import org.jspecify.annotations.NullMarked;
