package io.kinestream.wire.packets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One decoder takes damaged and whole records in turn, as it does in the job. */
class DecoderFuzzTest {
  private static final int ROUNDS = 15_000;
  private static final byte[] TOKENS = "{}[],:\"\\-.e0n".getBytes(UTF_8);

  private final Random random = new Random(20_240_607);

  @ParameterizedTest
  @EnumSource(PacketFormat.class)
  void damageNeverThrowsNorAffectsTheNextRecord(PacketFormat format) {
    Records records = new Records(format);
    Set<String> outcomes = new TreeSet<>();
    for (int round = 0; round < ROUNDS; round++) {
      Packet packet = randomPacket();
      byte[] bytes = format.encode(packet);
      byte[] damaged = bytes;
      for (int blows = 1 + random.nextInt(3); blows > 0 && damaged.length > 0; blows--) {
        damaged = damage(damaged);
      }
      if (records.decode(damaged) instanceof Rejection rejection) {
        outcomes.add(rejection.reason());
        assertThat(Rejection.fromJson(rejection.toJson()).payload()).isEqualTo(damaged);
      } else {
        outcomes.add("accepted");
      }
      Packet again = records.packet(bytes);
      assertThat(Arrays.equals(again.values(), packet.values())).isTrue();
      assertThat(List.of(again.stream(), again.timeMicros(), again.rateHz(), again.channels()))
          .isEqualTo(
              List.of(packet.stream(), packet.timeMicros(), packet.rateHz(), packet.channels()));
    }
    assertThat(outcomes)
        .contains("accepted", "malformed", "missing_field", "invalid_field", "ragged_rows");
  }

  private Packet randomPacket() {
    List<String> channels =
        IntStream.range(0, 1 + random.nextInt(4))
            .mapToObj(i -> "c" + i + random.nextInt(2))
            .toList();
    float[] values = new float[channels.size() * (1 + random.nextInt(4))];
    for (int i = 0; i < values.length; i++) {
      float any = Float.intBitsToFloat(random.nextInt());
      values[i] = Float.isFinite(any) ? any : Float.NaN;
    }
    StreamId stream = new StreamId("\"é\n" + random.nextInt(9), random.nextBoolean() ? "" : "走");
    return new Packet(stream, random.nextLong(), 1 + 999 * random.nextDouble(), channels, values);
  }

  private byte[] damage(byte[] bytes) {
    int at = random.nextInt(bytes.length);
    int length = 1 + random.nextInt(Math.min(24, bytes.length - at));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(bytes, 0, at);
    int resume = at + 1;
    switch (random.nextInt(6)) {
      case 0 -> out.write(bytes[at] ^ (1 << random.nextInt(8)));
      case 1 -> out.write(random.nextInt());
      case 2 -> out.write(TOKENS[random.nextInt(TOKENS.length)]);
      case 3 -> resume = at + length;
      case 4 -> resume = bytes.length;
      default -> {
        out.write(bytes, at, length);
        resume = at;
      }
    }
    out.write(bytes, resume, bytes.length - resume);
    return out.toByteArray();
  }
}
