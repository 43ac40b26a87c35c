/**
 * Commands that try the cluster jar on separate Flink and Kafka processes: the fault run and the
 * soak.
 */
@NullMarked
package io.kinestream.cli.fleet;

import org.jspecify.annotations.NullMarked;
