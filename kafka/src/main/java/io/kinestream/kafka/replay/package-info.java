/** Sends stored recordings to Kafka as their devices would have. */
@NullMarked
package io.kinestream.kafka.replay;

import org.jspecify.annotations.NullMarked;
