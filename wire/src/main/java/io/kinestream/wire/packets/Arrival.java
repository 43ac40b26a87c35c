package io.kinestream.wire.packets;

import io.kinestream.models.Packet;

/** What a record of the samples topic turned out to be. */
public sealed interface Arrival permits Arrival.Accepted, Rejection {
  /** A well-formed packet. */
  record Accepted(Packet packet) implements Arrival {}
}
