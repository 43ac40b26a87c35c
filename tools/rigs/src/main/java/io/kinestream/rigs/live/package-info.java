/** The benchmarks that send a fleet in real time: its delay, its largest size, and a cold start. */
@NullMarked
package io.kinestream.rigs.live;

import org.jspecify.annotations.NullMarked;
