/** The commands that run benchmarks, the fault run and the soak run. */
@NullMarked
package io.kinestream.cli.rigs;

import org.jspecify.annotations.NullMarked;
