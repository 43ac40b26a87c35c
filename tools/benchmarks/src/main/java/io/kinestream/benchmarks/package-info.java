/** Throughput, delay and kernel benchmarks. */
@NullMarked
package io.kinestream.benchmarks;

import org.jspecify.annotations.NullMarked;
