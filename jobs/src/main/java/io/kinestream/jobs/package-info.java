/** Job graphs and the entry point on a Flink cluster. */
@NullMarked
package io.kinestream.jobs;

import org.jspecify.annotations.NullMarked;
