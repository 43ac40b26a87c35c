package io.kinestream.gateway.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.kafka.PacketDecoder;
import io.kinestream.models.signal.Schema;
import io.kinestream.wire.packets.Arrival;
import io.kinestream.wire.packets.PacketFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Whatever is done to a good body, each parser gives packets that the job reads, or a 4xx. */
class BodyFuzzTest {
  private static final String PACKET =
      "{\"subject\":\"s\",\"time_us\":1,\"rate_hz\":50,\"first\":true,\"channels\":[\"acc_x\"],\"units\":{\"acc\":\"g\"},\"samples\":[[1],[null]]}";
  private static final List<String> PIECES =
      List.of(
          "{",
          "}",
          "[",
          "]",
          "{}",
          "[]",
          ",",
          ":",
          "\"",
          "\"a\"",
          "null",
          "true",
          "NaN",
          "-Infinity",
          "1e999",
          "-1",
          "0",
          "1e-9",
          "9223372036854775807",
          "-9223372036854775808",
          "99999999999999999999",
          "\\ud800",
          "\n");
  private static final Pattern VALUE =
      Pattern.compile("-?[\\d.]+|\"\\w*\"|\\[[^\\[\\]]*]|\\{[^{}]*}");
  private static final PacketBodies PACKETS =
      new PacketBodies(ServedModel.of(new Schema(List.of("acc_x"), 50, List.of())));

  private static byte[] mutate(byte[] good, Random random) {
    String text = new String(good, java.nio.charset.StandardCharsets.ISO_8859_1);
    for (int edits = 1 + random.nextInt(3); edits > 0 && !text.isEmpty(); edits--) {
      int from = random.nextInt(text.length());
      int to = Math.min(text.length(), from + random.nextInt(4));
      Matcher value = VALUE.matcher(text);
      // Replacing a whole value keeps the JSON well formed, and so reaches the code behind the
      // parser.
      if (random.nextInt(3) > 0 && value.find(from)) {
        from = value.start();
        to = value.end();
      }
      String piece =
          random.nextInt(5) == 0
              ? String.valueOf((char) random.nextInt(256))
              : PIECES.get(random.nextInt(PIECES.size()));
      text = text.substring(0, from) + piece + (random.nextInt(20) == 0 ? "" : text.substring(to));
    }
    return text.getBytes(java.nio.charset.StandardCharsets.ISO_8859_1);
  }

  private static void check(long seed, byte[] good, Function<byte[], Upload> parser) {
    assertThat(parser.apply(Bodies.unpack(good)).packets()).isNotEmpty();
    Upload upload;
    try {
      upload = parser.apply(Bodies.unpack(mutate(good, new Random(seed))));
    } catch (Refused refused) {
      assertThat(refused.status()).isIn(400, 413);
      return;
    }
    for (Upload.Encoded encoded : upload.packets()) {
      assertThat(
              new PacketDecoder(encoded.format(), 1)
                  .decode(new ConsumerRecord<>("", 0, 0, null, encoded.bytes())))
          .isInstanceOfSatisfying(
              Arrival.Accepted.class,
              accepted ->
                  assertThat(accepted.packet().stream()).isEqualTo(encoded.packet().stream()));
    }
  }

  @Property(tries = 3000, seed = "1")
  void packets(@ForAll long seed, @ForAll boolean array) {
    check(
        seed,
        (array ? "[" + PACKET + "," + PACKET + "]" : PACKET + "\n" + PACKET).getBytes(UTF_8),
        body -> PACKETS.read(body, ""));
  }

  @Property(tries = 3000, seed = "2")
  void protobufGzippedOrNot(@ForAll long seed, @ForAll boolean gzipped) throws IOException {
    byte[] message =
        PacketFormat.PROTOBUF.encode(
            PACKETS.read(PACKET.getBytes(UTF_8), "").packets().get(0).packet());
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(message);
    }
    check(seed, gzipped ? packed.toByteArray() : message, body -> PACKETS.read(body, ""));
  }

  @Property(tries = 3000, seed = "3")
  void sensorLogger(@ForAll long seed) {
    byte[] good =
        PhoneFormatsTest.message(
            0,
            Stream.of("accelerometer", "gravity", "gyroscope")
                .map(name -> PhoneFormatsTest.items(name, 1, false, 0, 10))
                .toArray(String[]::new));
    check(
        seed,
        good,
        body ->
            SensorLogger.isMessage(body)
                ? SensorLogger.read(body, null, false, PhoneFormatsTest.ANY)
                : PACKETS.read(body, ""));
  }

  @Property(tries = 3000, seed = "4")
  void phyphox(@ForAll long seed) {
    check(seed, PhoneFormatsTest.PHYPHOX_POST.getBytes(UTF_8), body -> Phyphox.read(body, "p"));
  }
}
