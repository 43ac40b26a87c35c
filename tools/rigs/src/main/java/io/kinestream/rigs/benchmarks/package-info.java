/** Throughput, delay and kernel benchmarks. */
@NullMarked
package io.kinestream.rigs.benchmarks;

import org.jspecify.annotations.NullMarked;
