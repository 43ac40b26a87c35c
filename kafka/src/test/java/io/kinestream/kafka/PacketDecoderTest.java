package io.kinestream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.wire.packets.Arrival;
import io.kinestream.wire.packets.PacketFormat;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PacketDecoderTest {
  private static final Packet SAMPLE =
      new Packet(
          new StreamId("s01", "a1"),
          17,
          50,
          List.of("x", "y"),
          2,
          new float[] {1, -2, 0.5f, 4},
          new Packet.Origin("samples", 2, 41));

  @ParameterizedTest
  @CsvSource({
    "PROTOBUF, JSON, Content-Type, application/json; charset=utf-8",
    "JSON, PROTOBUF, content-type, application/protobuf"
  })
  void theHeaderOverridesTheDefaultFormat(
      PacketFormat usual, PacketFormat sent, String header, String type) {
    var record = new ConsumerRecord<byte[], byte[]>("samples", 2, 41, null, sent.encode(SAMPLE));
    record.headers().add(header, type.getBytes(UTF_8));

    assertThat(new PacketDecoder(usual, 3).decode(record))
        .usingRecursiveComparison()
        .isEqualTo(new Arrival.Accepted(SAMPLE));
  }
}
