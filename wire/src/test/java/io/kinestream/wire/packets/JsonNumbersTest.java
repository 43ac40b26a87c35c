package io.kinestream.wire.packets;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.math.simd.Simd;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The vector form against the scalar one, and both against the JDK's parser. */
class JsonNumbersTest {
  private final Random random = new Random(5);
  private final JsonNumbers scalar = new JsonNumbers();
  private final JsonNumbers vector = JsonNumbers.create();

  @Test
  void theVectorFormIsUsedWhereItCanBe() {
    assertThat(vector.getClass() != JsonNumbers.class).isEqualTo(Simd.isOn());
  }

  @Test
  void bothFormsMarkEveryComma() {
    for (int round = 0; round < 500; round++) {
      byte[] text = new byte[1 + random.nextInt(400)];
      random.nextBytes(text);
      int from = random.nextInt(text.length);
      long[] expected = new long[7];
      for (int at = from; at < text.length; at++) {
        text[at] = random.nextInt(4) == 0 ? (byte) ',' : text[at];
        expected[(at - from) / 64] |= text[at] == ',' ? 1L << (at - from) % 64 : 0;
      }
      for (JsonNumbers form : List.of(scalar, vector)) {
        long[] blocks = new long[expected.length];
        form.markCommas(text, from, blocks);
        assertThat(blocks).isEqualTo(expected);
      }
    }
  }

  @Test
  void bothFormsRoundCorrectly() {
    for (int round = 0; round < 500; round++) {
      String gap = round % 2 == 0 ? "" : " ";
      List<String> numbers =
          Stream.generate(() -> gap + number()).limit(1 + random.nextInt(400)).toList();
      float[] expected = new float[numbers.size()];
      for (int i = 0; i < expected.length; i++) {
        expected[i] = Float.parseFloat(numbers.get(i));
      }

      assertThat(read(scalar, numbers)).isEqualTo(Arrays.toString(expected));
      assertThat(read(vector, numbers)).isEqualTo(Arrays.toString(expected));
    }
  }

  @Test
  void bothFormsGiveUpOnTheSameTexts() {
    String[] pieces = "0|0|1|7|345|123456|00000|-|-|.|.|.| |+|e|]|null|/|:|±|ÿ".split("\\|");
    int accepted = 0;
    for (int round = 0; round < 60_000; round++) {
      StringBuilder text = new StringBuilder();
      random.ints(random.nextInt(7), 0, pieces.length).forEach(i -> text.append(pieces[i]));
      List<String> numbers = List.of(text.toString(), "1.5", "2.5", "3.5", "4.5", "5.5");

      String expected = read(scalar, numbers);

      assertThat(read(vector, numbers)).as("'%s'", text).isEqualTo(expected);
      accepted += expected.isEmpty() ? 0 : 1;
    }
    assertThat(accepted).isBetween(3000, 30_000);
  }

  /** The values as text, or nothing if the form gives up. */
  private static String read(JsonNumbers form, List<String> numbers) {
    byte[] json = ("," + String.join(",", numbers) + ",").getBytes(ISO_8859_1);
    int[] commas = IntStream.range(0, json.length).filter(at -> json[at] == ',').toArray();
    float[] values = new float[numbers.size()];
    return form.read(json, commas, Arrays.copyOfRange(commas, 1, commas.length), values)
        ? Arrays.toString(values)
        : "";
  }

  private String number() {
    double value = random.nextGaussian() * Math.pow(10, random.nextInt(9) - 2);
    return switch (random.nextInt(5)) {
      case 0 -> Float.toString((float) value);
      case 1 -> String.format(Locale.ROOT, "%." + (1 + random.nextInt(13)) + "f", value);
      case 2 -> String.format(Locale.ROOT, "%.3f", value / 1e4);
      case 3 -> Long.toString((long) value);
      default ->
          // At or next to halfway between two floats, where rounding twice would go wrong.
          new BigDecimal((float) value + Math.ulp((float) value) / 2.0)
              .round(new MathContext(14))
              .toPlainString();
    };
  }
}
