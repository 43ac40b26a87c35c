/** Topics, wire formats, the Flink source and sinks, and the replay producer. */
@NullMarked
package io.kinestream.kafka;

import org.jspecify.annotations.NullMarked;
