/** The bytes of packets and of rejected records. */
@NullMarked
package io.kinestream.kafka.wire;

import org.jspecify.annotations.NullMarked;
