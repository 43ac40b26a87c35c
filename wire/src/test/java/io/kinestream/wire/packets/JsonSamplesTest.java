package io.kinestream.wire.packets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The direct reader against the general parser, which reads the samples when a field follows. */
class JsonSamplesTest {
  private static final String HEAD = "{\"subject\":\"é\",\"time_us\":1,\"rate_hz\":50,\"samples\":";

  private final Random random = new Random(3);
  private final Records records = new Records(PacketFormat.JSON);

  @Test
  void numbersAsProgramsWriteThemAreReadDirectlyAndRoundedCorrectly() {
    JsonSamples samples = new JsonSamples();
    for (int round = 0; round < 20_000; round++) {
      List<String> numbers = Stream.generate(this::number).limit(6).toList();
      String gap = List.of("", " ", "\r\n\t ").get(round % 3);
      String row = "[" + gap + String.join(gap + "," + gap, numbers) + gap + "]";
      byte[] json = ("[" + row + "," + gap + row + "]" + gap + "}" + gap).getBytes(UTF_8);

      float[] values = samples.readLastField(json, 0);

      float[] expected = new float[12];
      for (int i = 0; i < expected.length; i++) {
        expected[i] = Float.parseFloat(numbers.get(i % 6));
      }
      assertThat(samples.width()).isEqualTo(6);
      assertThat(Arrays.equals(values, expected)).as(row).isTrue();
    }
  }

  @Test
  void anyTextGivesWhatTheGeneralParserGives() {
    String[] pieces =
        "0 1 7 12345678 00000000 - + . e E 39 , ],[ [ ] null nul NaN \" }".split(" ", -1);
    int accepted = 0;
    for (int round = 0; round < 40_000; round++) {
      StringBuilder inside = new StringBuilder();
      for (int left = 1 + random.nextInt(6); left > 0; left--) {
        inside.append(random.nextInt(12) == 0 ? " " : pieces[random.nextInt(pieces.length)]);
      }
      String text = (round % 2 == 0 ? "\uFEFF" : "") + HEAD + "[[" + inside + "]]";

      String direct = outcome(text + "}");

      assertThat(direct).as(text).isEqualTo(outcome(text + ",\"z\":0}"));
      accepted += direct.startsWith("[") ? 1 : 0;
    }
    assertThat(accepted).isBetween(2000, 20_000);
  }

  @Test
  void channelNamesAreReadAgainWheneverTheirTextDiffers() {
    for (String names : List.of("a,b", "a,b", "a,c", "a,c,d", "a", "a,b")) {
      List<String> channels = List.of(names.split(",", -1));
      String json =
          HEAD.replace("{", "{\"channels\":[\"" + String.join("\",\"", channels) + "\"],")
              + ("[[" + "1,".repeat(channels.size() - 1) + "1]]}");

      var accepted = (Arrival.Accepted) records.decode(json.getBytes(UTF_8));

      assertThat(accepted.packet().channels()).isEqualTo(channels);
    }
  }

  private String outcome(String json) {
    Arrival arrival = records.decode(json.getBytes(UTF_8));
    return arrival instanceof Arrival.Accepted accepted
        ? Arrays.toString(accepted.packet().values()) + accepted.packet().width()
        : ((Rejection) arrival).reason();
  }

  private String number() {
    double value = random.nextGaussian() * Math.pow(10, random.nextInt(10) - 5);
    return switch (random.nextInt(6)) {
      case 0 -> Float.toString((float) value);
      case 1 -> Double.toString(value);
      case 2 -> String.format(Locale.ROOT, "%.3f", value);
      case 3 -> String.format(Locale.ROOT, "%e", value * Math.pow(10, random.nextInt(70) - 35));
      case 4 -> Long.toString((long) value);
      default ->
          // Next to halfway between two floats, where rounding twice would go wrong.
          new BigDecimal((float) value + Math.ulp((float) value) / 2.0)
              .round(new MathContext(17))
              .toString();
    };
  }
}
