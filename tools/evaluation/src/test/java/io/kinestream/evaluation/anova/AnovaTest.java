package io.kinestream.evaluation.anova;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.models.spi.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The expected values are SciPy's, as expected.py printed them. */
class AnovaTest {
  private static final JsonNode EXPECTED = expected();

  private static JsonNode expected() {
    try (InputStream in = AnovaTest.class.getResourceAsStream("/anova/expected.json")) {
      return new ObjectMapper().readTree(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static double[] numbers(JsonNode list) {
    return list.valueStream().mapToDouble(JsonNode::doubleValue).toArray();
  }

  /** Three factors of 3, 2 and 2 levels on five subjects, and one factor that never varies. */
  private static List<Design.Observation> observations() {
    double[] values = numbers(EXPECTED.required("values"));
    return IntStream.range(0, values.length)
        .mapToObj(
            i ->
                new Design.Observation(
                    new TreeMap<>(
                        Map.of(
                            "a",
                            "a" + i / 20,
                            "b",
                            "b" + i / 10 % 2,
                            "c",
                            "c" + i / 5 % 2,
                            "d",
                            "same")),
                    "s" + i % 5,
                    values[i]))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static Anova anova() {
    return new Anova(Design.of(observations(), Progress.SILENT));
  }

  @Test
  void everyEffectHasSciPysDegreesFAndP() {
    assertThat(anova().effects())
        .hasSize(7)
        .allSatisfy(
            effect ->
                assertThat(
                        new double[] {
                          effect.degrees(), effect.errorDegrees(), effect.f(), effect.p()
                        })
                    .containsExactly(
                        numbers(
                            EXPECTED
                                .required("effects")
                                .required(String.join("", effect.factors()))),
                        within(1e-8)));
  }

  @Test
  void withTwoLevelsBothTestsAreThePairedTTest() {
    double paired = EXPECTED.required("paired_t_of_b").doubleValue();

    assertThat(anova().effects().get(1).p()).isCloseTo(paired, within(1e-9));
    assertThat(anova().tukey(List.of("b")).get(0).p()).isCloseTo(paired, within(1e-6));
  }

  @Test
  void tukeysTestHasSciPysP() {
    assertThat(anova().tukey(List.of("a")).stream().mapToDouble(Anova.Pair::p).toArray())
        .containsExactly(numbers(EXPECTED.required("tukey_a")), within(1e-6));
    assertThat(anova().tukey(List.of("a", "b")).stream().mapToDouble(Anova.Pair::p).toArray())
        .containsExactly(numbers(EXPECTED.required("tukey_ab")), within(1e-4));
    assertThat(EXPECTED.required("ranges"))
        .hasSize(5)
        .allSatisfy(
            range ->
                assertThat(
                        new StudentizedRange(range.get(1).asInt(), range.get(2).asInt())
                            .above(range.get(0).asDouble()))
                    .isCloseTo(range.get(3).asDouble(), within(1e-6)));
  }

  @Test
  void resultsThatAreAllAlikeShowNoEffect() {
    List<Design.Observation> alike =
        observations().stream()
            .map(
                one ->
                    new Design.Observation(
                        one.levels(), one.subject(), 0.1 * one.subject().charAt(1)))
            .toList();
    Anova anova = new Anova(Design.of(alike, Progress.SILENT));

    assertThat(anova.effects()).hasSize(7).allMatch(effect -> Double.isNaN(effect.p()));
    assertThat(anova.tukey(List.of("a"))).hasSize(3).allMatch(pair -> pair.p() == 1);
  }

  @Test
  void leavesOutASubjectWithAGapAndRefusesAMissingOrRepeatedCombination() {
    List<Design.Observation> all = observations();
    List<String> notices = new ArrayList<>();
    Progress progress =
        new Progress() {
          @Override
          public void notice(String message) {
            notices.add(message);
          }
        };

    assertThat(Design.of(all.subList(0, 59), progress).subjects())
        .containsExactly("s0", "s1", "s2", "s3");
    assertThat(notices).singleElement().asString().contains("s4");
    assertThatThrownBy(() -> Design.of(all.subList(0, 55), progress))
        .hasMessageContaining("no result for [a2, b1, c1]");
    assertThatThrownBy(() -> Design.of(all.subList(0, 5), progress))
        .hasMessageContaining("differ in 0");
    all.add(all.get(0));
    assertThatThrownBy(() -> Design.of(all, progress)).hasMessageContaining("two results");
  }
}
