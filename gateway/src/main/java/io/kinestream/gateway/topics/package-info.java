/** What the gateway writes to Kafka and reads from it, which is all of its state. */
@NullMarked
package io.kinestream.gateway.topics;

import org.jspecify.annotations.NullMarked;
