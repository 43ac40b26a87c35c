/** Benchmarks of the whole job: throughput, delay and capacity. */
@NullMarked
package io.kinestream.rigs.benchmarks;

import org.jspecify.annotations.NullMarked;
