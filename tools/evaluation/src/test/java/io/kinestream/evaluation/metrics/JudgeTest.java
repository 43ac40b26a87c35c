package io.kinestream.evaluation.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.datasets.Datasets;
import io.kinestream.evaluation.plan.Corpus;
import io.kinestream.models.Activity;
import io.kinestream.models.Packet;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.spi.Progress;
import io.kinestream.wire.results.ResultJson;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

class JudgeTest {
  private static final StreamId STREAM = new StreamId("s", "a");
  private static final Judge.Scales SCALES = new Judge.Scales(500_000, 10, 0.2);
  private static final Offset<Double> EXACT = Offset.offset(1e-9);

  /**
   * The fixture is invented, and has stale, early, late, repeated and shuffled results, hits at
   * both limits and a recording with no results. Its figures come from a separate scorer in Python.
   */
  @Test
  void liveFiguresEqualThoseOfAnOutsideScorer() throws Exception {
    Path fixture = Path.of(requireNonNull(JudgeTest.class.getResource("/live")).toURI());
    List<Result> results = new ArrayList<>();
    for (String file : List.of("activities.jsonl", "transitions.jsonl")) {
      Files.readAllLines(fixture.resolve("results").resolve(file))
          .forEach(line -> results.add(ResultJson.read(line.getBytes(UTF_8))));
    }
    Scorecard total = new Scorecard();
    for (Corpus.Entry entry :
        Corpus.read(Datasets.open(fixture.resolve("truth")), Progress.SILENT).entries()) {
      total.addAll(
          Judge.score(
              entry.truth(),
              results.stream().filter(result -> result.stream().equals(entry.stream())).toList(),
              time -> true,
              SCALES));
    }
    JsonNode expected = new ObjectMapper().readTree(fixture.resolve("expected.json").toFile());
    assertThat(expected).hasSize(5);
    for (Map.Entry<String, JsonNode> field : expected.properties()) {
      Figure figure = Figure.valueOf(field.getKey().toUpperCase(Locale.ROOT));
      assertThat(figure.of(total))
          .as(figure.key())
          .isCloseTo(
              field.getValue().doubleValue(),
              Offset.offset(0.5 * Math.pow(10, -figure.decimals())));
    }
  }

  @Test
  void aLateAnswerIsATransitionalErrorAndDelaysTheTenthWindow() {
    Scorecard card = Judge.score(walkThenSit(), lateBy600Millis(), time -> true, SCALES);

    // Of 50 decisions, those at 5.0, 5.2 and 5.4 s are wrong, and five lie from 4.5 s up to 5.5 s.
    assertThat(Figure.WINDOW_ACCURACY.of(card)).isCloseTo(47 / 50.0, EXACT);
    assertThat(Figure.TRIMMED_ACCURACY.of(card)).isEqualTo(1);
    assertThat(Figure.TRANSITIONAL_ERROR.of(card)).isCloseTo(3 / 5.0, EXACT);
    assertThat(card.windows().precision("walk")).isCloseTo(25 / 28.0, EXACT);
    assertThat(card.windows().recall("sit")).isCloseTo(22 / 25.0, EXACT);
    assertThat(Figure.TEN_WINDOW_LATENCY_MS.of(card)).isCloseTo((1800 + 2400) / 2.0, EXACT);
    assertThat(Figure.SAMPLES_PER_DECISION.of(card)).isCloseTo(2, EXACT);
    assertThat(Figure.TRANSITION_F1.of(card)).isZero();
  }

  @Test
  void onlyHeldOutTimesAreScored() {
    List<Result> results = new ArrayList<>(lateBy600Millis());
    results.add(new Transition(STREAM, "m", 5_600_000, "walk", "sit", 5_200_000, 1));
    results.add(new Transition(STREAM, "m", 2_000_000, "walk", "sit", 2_000_000, 1));

    Scorecard inside =
        Judge.score(walkThenSit(), results, time -> time >= 5_000_000 && time < 6_000_000, SCALES);
    assertThat(Figure.LIVE_ACCURACY.of(inside)).isCloseTo(0.4, EXACT);
    assertThat(Figure.TRANSITION_F1.of(inside)).isEqualTo(1);
    assertThat(Figure.SAMPLES_PER_TRANSITION.of(inside)).isEqualTo(5);
    assertThat(Figure.WINDOWS_PER_TRANSITION.of(inside)).isEqualTo(3);

    Scorecard before = Judge.score(walkThenSit(), results, time -> time < 5_000_000, SCALES);
    assertThat(Figure.TRANSITION_F1.of(before)).isNaN();
    assertThat(before.changes().falseAlarms()).isEqualTo(1);
  }

  @Test
  void calibrationWeighsEachBinByItsAnswersAndLeavesOutUnknown() {
    List<Result> results =
        List.of(
            decision(0, "walk", 0.95),
            decision(200, "walk", 0.95),
            decision(400, "sit", 0.95),
            decision(600, "walk", 0.55),
            decision(800, Activity.UNKNOWN, 0.3));
    Scorecard card = Judge.score(walkThenSit(), results, time -> true, SCALES);

    assertThat(Figure.CALIBRATION_ERROR.of(card))
        .isCloseTo(0.75 * (0.95 - 2 / 3.0) + 0.25 * 0.45, EXACT);
    assertThat(Figure.UNKNOWN_SHARE.of(card)).isCloseTo(0.2, EXACT);
  }

  @Test
  void eitherMemberOfALabelIsRightAndAChangeBetweenThemIsNoFalseAlarm() {
    Truth truth =
        walkThenSit()
            .mapped(label -> label.equals("walk") ? List.of("up", "down") : List.of(label));
    List<Result> results =
        List.of(
            decision(0, "up", 1),
            decision(1000, "down", 1),
            decision(4000, "sit", 1),
            decision(8000, "sit", 1),
            new Transition(STREAM, "m", 1_000_000, "up", "down", 1_000_000, 1),
            new Transition(STREAM, "m", 4_000_000, "down", "sit", 4_000_000, 1));

    Scorecard card = Judge.score(truth, results, truth.settled(500_000), SCALES);

    assertThat(card.samples().recall("up|down")).isCloseTo(35 / 45.0, EXACT);
    assertThat(Figure.BALANCED_ACCURACY.of(card)).isCloseTo((35 / 45.0 + 1) / 2, EXACT);
    assertThat(Figure.TRANSITION_F1.of(card)).isEqualTo(1);
    assertThat(Mistake.parse("w*=sit,up").share(card)).isCloseTo(15 / 45.0, EXACT);
  }

  @Test
  void settlingStartsAgainAfterAGap() {
    Truth truth =
        Truth.of(
            List.of(
                new Packet(STREAM, 0, 10, List.of("x"), new float[50]),
                new Packet(STREAM, 60_000_000, 10, List.of("x"), new float[50])),
            LabelTrack.NONE);
    assertThat(
            LongStream.of(2_900_000, 3_000_000, 62_900_000, 63_000_000)
                .filter(truth.settled(3_000_000)))
        .containsExactly(3_000_000L, 63_000_000L);
  }

  /** Five seconds of each at 10 Hz. */
  private static Truth walkThenSit() {
    return Truth.of(
        List.of(new Packet(STREAM, 0, 10, List.of("x"), new float[100])),
        new LabelTrack(
            List.of(new LabelTrack.Mark(0, "walk"), new LabelTrack.Mark(5_000_000, "sit"))));
  }

  private static List<Result> lateBy600Millis() {
    return IntStream.range(0, 50)
        .mapToObj(i -> decision(200 * i, 200 * i < 5600 ? "walk" : "sit", 1))
        .toList();
  }

  private static Result decision(int millis, String activity, double confidence) {
    return new Activity(
        STREAM, "m", 1000L * millis, activity, confidence, null, List.of(), Map.of());
  }
}
