/** A Kafka broker and a Flink cluster inside one process. */
@NullMarked
package io.kinestream.local;

import org.jspecify.annotations.NullMarked;
