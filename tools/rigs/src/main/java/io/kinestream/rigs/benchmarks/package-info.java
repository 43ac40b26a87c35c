/** The benchmark of throughput, and the jobs, fleets and checks that all benchmarks share. */
@NullMarked
package io.kinestream.rigs.benchmarks;

import org.jspecify.annotations.NullMarked;
