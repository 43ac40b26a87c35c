/** Packets as JSON and Protobuf, their limits, and the record of one that was not used. */
@NullMarked
package io.kinestream.wire.packets;

import org.jspecify.annotations.NullMarked;
