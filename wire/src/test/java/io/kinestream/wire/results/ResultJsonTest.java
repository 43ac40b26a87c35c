package io.kinestream.wire.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.Activity;
import io.kinestream.models.Intent;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class ResultJsonTest {
  @Test
  void aTransitionHasTheContractsFields() {
    Transition change =
        new Transition(new StreamId("s01", "a1"), "m", 20, "sit", "stand", 10, 0.05);
    assertThat(new String(ResultJson.write(change), UTF_8))
        .isEqualTo(
            "{\"subject\":\"s01\",\"session\":\"a1\",\"model\":\"m\",\"time_us\":20,\"from\":\"sit\",\"to\":\"stand\",\"onset_us\":10,\"confidence\":0.050000}");
  }

  @Property(tries = 200, seed = "4")
  void anyTextAndTimeComeBackAsTheyWent(
      @ForAll @StringLength(min = 1, max = 20) String text,
      @ForAll long time,
      @ForAll @IntRange(max = 1000) int thousandths) {
    StreamId stream = new StreamId(text, "\"\\\n");
    double confidence = thousandths / 1000.0;
    for (Result result :
        List.of(
            new Activity(
                stream, text, time, text, confidence, text, List.of("flat", "scale"), Map.of()),
            new Activity(stream, text, time, text, confidence, null, List.of(), Map.of()),
            new Transition(stream, text, time, text, "b", time, confidence),
            new Intent(stream, text, time, "toe_off", "left", text, confidence, "step"))) {
      assertThat(ResultJson.read(ResultJson.write(result))).isEqualTo(result);
    }
  }

  @Test
  void theProbabilitiesOfTheMostLabelsWithTheLongestNamesAreRead() {
    Map<String, Double> probabilities = new LinkedHashMap<>();
    for (int label = 0; label < 256; label++) {
      probabilities.put("\u0001\"".repeat(126) + label, label == 7 ? 0.745 : 0.001);
    }
    Activity activity =
        new Activity(
            new StreamId("s", ""), "m", 1, "walk", 0.745, null, List.of(), Map.of(), probabilities);

    Activity read = (Activity) ResultJson.readChecked(ResultJson.write(activity));

    assertThat(read).isEqualTo(activity);
    assertThat(read.probabilities()).containsExactlyEntriesOf(probabilities);
  }
}
