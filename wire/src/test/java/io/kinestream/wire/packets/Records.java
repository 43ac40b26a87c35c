package io.kinestream.wire.packets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.Packet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Decodes bytes as records of the samples topic. */
final class Records {
  static final Packet.Origin ORIGIN = new Packet.Origin("samples", 2, 41);
  static final int MODEL_WIDTH = 3;

  private final PacketReader reader = new PacketReader(MODEL_WIDTH);
  private final PacketFormat format;

  Records(PacketFormat format) {
    this.format = format;
  }

  Arrival decode(byte @Nullable [] value) {
    return reader.read(format, "key".getBytes(UTF_8), value, ORIGIN);
  }

  Packet packet(byte[] value) {
    Arrival arrival = decode(value);
    assertThat(arrival).isInstanceOf(Arrival.Accepted.class);
    return ((Arrival.Accepted) arrival).packet();
  }

  Rejection rejection(byte @Nullable [] value) {
    Arrival arrival = decode(value);
    assertThat(arrival).isInstanceOf(Rejection.class);
    return (Rejection) arrival;
  }

  static void assertSame(Packet actual, Packet expected) {
    assertThat(actual).usingRecursiveComparison().ignoringFields("values").isEqualTo(expected);
    assertThat(Arrays.toString(actual.values())).isEqualTo(Arrays.toString(expected.values()));
  }
}
