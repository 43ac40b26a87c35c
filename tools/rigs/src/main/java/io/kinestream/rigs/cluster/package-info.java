/** A Kafka broker and a Flink cluster as separate processes on this machine. */
@NullMarked
package io.kinestream.rigs.cluster;

import org.jspecify.annotations.NullMarked;
