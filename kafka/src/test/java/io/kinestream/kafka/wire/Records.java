package io.kinestream.kafka.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.Packet;
import java.util.Arrays;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Decodes bytes as records of the samples topic. */
final class Records {
  static final Packet.Origin ORIGIN = new Packet.Origin("samples", 2, 41);
  static final int MODEL_WIDTH = 3;

  private final PacketDecoder decoder;

  Records(PacketFormat defaultFormat) {
    decoder = new PacketDecoder(defaultFormat, MODEL_WIDTH);
  }

  Arrival decode(byte @Nullable [] value, String... header) {
    var record = new ConsumerRecord<>("samples", 2, 41, "key".getBytes(UTF_8), value);
    if (header.length > 0) {
      record.headers().add(header[0], header[1].getBytes(UTF_8));
    }
    return decoder.decode(record);
  }

  Packet packet(byte[] value, String... header) {
    Arrival arrival = decode(value, header);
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
