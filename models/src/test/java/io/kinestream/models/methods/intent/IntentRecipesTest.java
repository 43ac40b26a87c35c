package io.kinestream.models.methods.intent;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.models.InputException;
import io.kinestream.models.Intent;
import io.kinestream.models.StreamId;
import io.kinestream.models.math.dl4j.Natives;
import io.kinestream.models.methods.SimulatedSamples;
import io.kinestream.models.methods.intent.features.GaitFrontEnd;
import io.kinestream.models.methods.intent.features.LabelledSteps;
import io.kinestream.models.methods.intent.features.LegMirror;
import io.kinestream.models.methods.intent.gait.GaitDetector;
import io.kinestream.models.methods.intent.gait.SimulatedShank;
import io.kinestream.models.methods.intent.lirnet.ActivationMap;
import io.kinestream.models.methods.intent.lirnet.LirNetLayers;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Decision;
import io.kinestream.models.spi.GaitEvent;
import io.kinestream.models.spi.IntentFrontEnd;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import io.kinestream.models.train.Trainer;
import io.kinestream.models.train.TrainingSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IntentRecipesTest {
  private static final Schema SCHEMA =
      new Schema(
          List.of("right_shank_gyro_x", "right_shank_gyro_y", "left_shank_gyro_y", "now", "ahead"),
          50,
          List.of("level", "stairs"));

  private static final String SMALL_NETWORK =
      "intent_scorer={epochs: 4, hidden: 16, epoch_windows: 1500, learning_rate: 0.01}";

  /** Twelve seconds on the level, then eight on stairs, and so on. */
  private static int label(double seconds) {
    return seconds % 20 < 12 ? 0 : 1;
  }

  /** A simulated minute of gait, in which one channel tells the activity a stride ahead. */
  private static Segment subject(int number) {
    Random random = new Random(number);
    Frames samples =
        SimulatedSamples.frames(
            5,
            3000,
            50,
            (row, channel) -> {
              double time = row / 50.0;
              return switch (channel) {
                case 0 -> 0.05 * random.nextGaussian();
                case 1 -> SimulatedShank.velocity(time);
                case 2 -> -SimulatedShank.velocity(time + 0.5);
                case 3 -> 1 + 4 * label(time) + 0.1 * random.nextGaussian();
                default -> 1 + 4 * label(time + 1.02) + 0.1 * random.nextGaussian();
              };
            });
    return new Segment(
        new StreamId("s" + number, "1"),
        samples,
        IntStream.range(0, 3000).map(row -> label(row / 50.0)).toArray());
  }

  /** A recipe with a small activity network, which sees little of what is ahead. */
  private static Recipe recipe(String name, String... settings) {
    return Recipes.load(name)
        .with(
            "front_end.type=statistics",
            "scorer={type: light-ann, iterations: 10, hidden: 4, max_examples: 400}",
            "decoder.type=instant",
            "intent_front_end.horizon=stride")
        .with(settings);
  }

  private static Pipeline train(Recipe recipe) {
    return Pipeline.of(
        new Trainer(1, Progress.SILENT)
            .train(
                new TrainingSet(SCHEMA, List.of(subject(1), subject(2), subject(3))),
                recipe,
                null));
  }

  private static GaitFrontEnd frontEnd(Recipe recipe, Schema schema) {
    StagePlan plan = requireNonNull(recipe.plans().get(Role.INTENT_FRONT_END));
    Stages none = new Stages(schema, Map.of());
    return (GaitFrontEnd)
        plan.load(none, plan.fit(new Training(List.of(), none, 1, Progress.SILENT)));
  }

  private static List<Intent> intents(Pipeline model) {
    return SimulatedSamples.recognize(model, subject(4)).stream()
        .filter(Intent.class::isInstance)
        .map(Intent.class::cast)
        .toList();
  }

  /** The intents given a stride before a change. */
  private static List<Boolean> transitionalHits(List<Intent> intents) {
    return intents.stream()
        .filter(intent -> label(intent.timeMicros() / 1e6) != label(intent.timeMicros() / 1e6 + 1))
        .map(
            intent ->
                intent.activity().equals(SCHEMA.labels().get(label(intent.timeMicros() / 1e6 + 1))))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"intent", "lda", "lda-mode", "svm", "svm-mode", "lir-net", "lir-net-mode"})
  void foreseesTheNextStepFromAChannelThatTellsIt(String name) {
    Recipe recipe =
        name.startsWith("lir")
            ? recipe(
                name,
                "intent_scorer={epochs: 8, kernels: [4, 8], hidden: 16, learning_rate: 0.01, held_out: 0}")
            : name.equals("intent") ? recipe(name, SMALL_NETWORK) : recipe(name);
    List<Intent> intents = intents(train(recipe));
    assertThat(intents).hasSizeBetween(220, 240);
    assertThat(intents)
        .extracting(intent -> intent.side() + " " + intent.event())
        .containsOnly("left heel_contact", "left toe_off", "right heel_contact", "right toe_off");
    assertThat(transitionalHits(intents)).hasSize(24).filteredOn(hit -> hit).hasSizeGreaterThan(17);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lda", "intent"})
  void restrictingTheChannelsHidesFeaturesButNotEvents(String name) {
    Recipe recipe = name.equals("intent") ? recipe(name, SMALL_NETWORK) : recipe(name);
    List<Intent> intents = intents(train(recipe.with("intent_front_end.channels=[now]")));
    assertThat(transitionalHits(intents)).hasSize(24).filteredOn(hit -> hit).hasSizeLessThan(4);
  }

  @Test
  void theHorizonIsTheComingStepUnlessSetAndRecordsNameIt() {
    assertThat(
            Recipes.names().stream()
                .map(Recipes::load)
                .filter(recipe -> recipe.plans().containsKey(Role.INTENT_SCORER)))
        .hasSize(11)
        .allMatch(recipe -> recipe.tree().at("/intent_front_end/horizon").asText().equals("step"));
    List<Intent> now = intents(train(recipe("lda", "intent_front_end.horizon=0s")));

    assertThat(now).extracting(Intent::horizon).containsOnly("0ms");
    assertThat(transitionalHits(now)).hasSize(24).filteredOn(hit -> hit).hasSizeLessThan(4);
    assertThatThrownBy(() -> recipe("lda", "intent_front_end.horizon=soon"))
        .hasMessageContainingAll("intent_front_end.horizon", "step, stride");
  }

  @Test
  void everyInputOfTheRecipeIntentCanChangeItsAnswerHoweverTheStreamIsCut() {
    Stages stages = train(recipe("intent", SMALL_NETWORK)).stages();
    Frames whole = combinedRows(stages, 3000);
    float[] row = Arrays.copyOfRange(whole.values(), 50 * whole.width(), 51 * whole.width());

    assertThat(Arrays.copyOf(combinedRows(stages, 7).values(), whole.count() * whole.width()))
        .isEqualTo(Arrays.copyOf(whole.values(), whole.count() * whole.width()));
    try (Scorer.Session session = stages.intentScorer().open()) {
      float[] answer = session.score(row, 1);
      assertThat(IntStream.range(0, row.length))
          .hasSizeGreaterThan(100)
          .allSatisfy(
              input -> {
                float[] changed = row.clone();
                changed[input] += 1;
                assertThat(session.score(changed, 1)).as("input %d", input).isNotEqualTo(answer);
              });
    }
  }

  private static Frames combinedRows(Stages stages, int longestPiece) {
    IntentFrontEnd frontEnd = stages.intentFrontEnd();
    Frames.Builder rows = new Frames.Builder(frontEnd.width(), 1);
    StageState state = frontEnd.start();
    for (Frames piece : SimulatedSamples.pieces(subject(4).frames(), longestPiece, new Random(1))) {
      List<Decision> decisions =
          Arrays.stream(piece.timesMicros(), 0, piece.count())
              .filter(time -> time % 100_000 == 0)
              .mapToObj(
                  time -> new Decision(time, 0, 1, "", new float[] {time / 6e7f, 1 - time / 6e7f}))
              .toList();
      frontEnd.push(state, piece, decisions, rows, new ArrayList<>());
    }
    return rows.build();
  }

  @Test
  void theMirrorFindsWhichAxesPointTheOtherWayOnTheOtherLeg() {
    List<String> channels =
        List.of("gyro_rs_y", "gyro_ls_y", "acc_rs_x", "acc_ls_x", "EMG_r", "EMG_l", "waist_acc_x");
    // The left leg moves as the right does half a stride later, with its gyroscope reversed about
    // an offset.
    IntFunction<Frames> walk =
        start ->
            SimulatedSamples.frames(
                7,
                1000,
                50,
                (row, channel) -> {
                  double velocity =
                      SimulatedShank.velocity((row + start + 25 * (channel % 2)) % 50 / 50.0);
                  return switch (channel) {
                    case 0 -> velocity;
                    case 1 -> 0.01 - velocity;
                    case 2, 3 -> 1 + velocity * velocity;
                    case 4, 5 -> Math.abs(velocity);
                    default -> 7;
                  };
                });
    Frames samples = walk.apply(0);
    LabelledSteps steps =
        new LabelledSteps(
            List.of(new Segment(new StreamId("s", "1"), samples, new int[1000])),
            frontEnd(recipe("lda"), new Schema(channels, 50, SCHEMA.labels())));

    LegMirror.of(channels, steps).orElseThrow().apply(samples);

    assertThat(samples.values()).containsExactly(walk.apply(25).values(), within(0.1f));
    assertThat(LegMirror.of(SCHEMA.channels(), steps)).isEmpty();
  }

  @Test
  void lirNetLearnsFromStepsThatAreVariedAnewEachEpoch() {
    Recipe recipe = recipe("lir-net", "intent_scorer={epochs: 1, max_examples: 32}");

    assertThat(train(recipe).stored().weightsOf(Role.INTENT_SCORER).floats("parameters"))
        .isNotEqualTo(
            train(recipe.with("intent_scorer.tempo_spread=0"))
                .stored()
                .weightsOf(Role.INTENT_SCORER)
                .floats("parameters"));
  }

  @Test
  void theGuessersFollowTheMajorityAndTheDecoder() {
    assertThat(intents(train(recipe("majority"))))
        .isNotEmpty()
        .allSatisfy(
            intent -> {
              assertThat(intent.activity()).isEqualTo("level");
              assertThat(intent.confidence()).isCloseTo(31.0 / 55, within(0.02));
            });
    assertThat(intents(train(recipe("majority-mode"))))
        .filteredOn(intent -> Math.abs(intent.timeMicros() / 1e6 % 20 - 16) < 2)
        .isNotEmpty()
        .allMatch(intent -> intent.activity().equals("stairs"));
  }

  @Test
  void aStreamInAnyPiecesGetsTheEventsAndRowsOfTraining() {
    GaitFrontEnd frontEnd =
        frontEnd(
            recipe(
                "lir-net",
                "intent_front_end.right_shank=right_shank_gyro_y",
                "intent_front_end.window=2s"),
            SCHEMA);
    Frames samples = subject(1).frames();
    Frames.Builder windows = new Frames.Builder(frontEnd.width(), 1);
    List<GaitEvent> events = new ArrayList<>();
    StageState state = frontEnd.start();
    for (Frames piece : SimulatedSamples.pieces(samples, 150, new Random(1))) {
      List<Decision> decisions =
          Arrays.stream(piece.timesMicros())
              .mapToObj(time -> new Decision(time, label(time / 1e6), 1, "", new float[0]))
              .toList();
      frontEnd.push(state, piece, decisions, windows, events);
    }
    List<GaitDetector.Detection> whole = frontEnd.detector().detect(samples);
    float[] expected = new float[whole.size() * frontEnd.width()];
    for (int i = 0; i < whole.size(); i++) {
      frontEnd.describe(
          samples, whole.get(i), label(whole.get(i).row() / 50.0), expected, i * frontEnd.width());
    }
    assertThat(events)
        .hasSizeGreaterThan(200)
        .isEqualTo(whole.stream().map(GaitDetector.Detection::event).toList());
    assertThat(Arrays.copyOf(windows.values(), expected.length)).isEqualTo(expected);
  }

  @Test
  void fullSizeLirNetHasThePapersLayers() {
    Natives.prepareThread();
    Recipe recipe = Recipes.load("lir-net-full").with("intent_front_end.right_shank=c0");
    GaitFrontEnd frontEnd =
        frontEnd(recipe, SimulatedSamples.schema(52, 1000, "a", "b", "c", "d", "e"));
    LirNetLayers layers =
        LirNetLayers.of(new Settings("", (ObjectNode) recipe.tree().required("intent_scorer")));
    assertThat(LirNetLayers.image(frontEnd).bands()).isEqualTo(10);
    assertThat(LirNetLayers.image(frontEnd).frames()).isEqualTo(51);
    assertThat(
            layers.build(frontEnd, 1).getVertices().values().stream()
                .map(vertex -> vertex.numParams(true))
                .filter(count -> count > 0))
        .containsExactlyInAnyOrder(
            52L * 25 * 128 + 128, 128L * 25 * 256 + 256, 6144L * 2000 + 2000, 2000L * 5 + 5);
    assertThat(layers.size(frontEnd) / 1e6).isCloseTo(13.3, within(0.05));
  }

  @Test
  void theActivationMapSpreadsEachPeakOverWhatItSaw() {
    float[] outputs = new float[2 * 4 * 6];
    outputs[5] = 2;
    outputs[24 + 3 * 6 + 1] = 1;
    double[][] sums = new double[4][6];
    ActivationMap.addPeaks(outputs, sums);
    assertThat(sums)
        .isDeepEqualTo(
            new double[][] {
              {0, 0, 0, 2, 2, 2}, {1, 1, 1, 3, 2, 2}, {1, 1, 1, 3, 2, 2}, {1, 1, 1, 1, 0, 0}
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"lir-net", "lir-net-mode"})
  void onlyLirNetHasAnActivationMap(String name) {
    ActivationMap map =
        ActivationMap.of(
                train(recipe(name, "intent_scorer={epochs: 1, max_examples: 32}")).stages(),
                List.of(subject(4)))
            .orElseThrow();
    assertThat(map.framesMillis()).containsExactly(-500.0, -380.0, -260.0, -140.0, -20.0);
    assertThat(map.values()).hasSameSizeAs(map.bandsHz());
    assertThat(map.values().stream().flatMap(List::stream))
        .contains(1.0)
        .allMatch(value -> value >= 0 && value <= 1);
    assertThat(ActivationMap.of(train(recipe("majority")).stages(), List.of(subject(4)))).isEmpty();
  }

  @Test
  void namesWhatItLacks() {
    assertThatThrownBy(() -> frontEnd(recipe("lda"), SimulatedSamples.schema(2, 50, "a")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("shank", "[c0, c1]", "intent_front_end.right_shank");
    assertThatThrownBy(() -> frontEnd(recipe("lda", "intent_front_end.channels=[knee]"), SCHEMA))
        .hasMessageContainingAll("intent_front_end.channels", "knee");
    assertThatThrownBy(() -> frontEnd(recipe("lir-net", "intent_front_end.bands=40"), SCHEMA))
        .hasMessageContainingAll("intent_front_end.bands", "empty");
    assertThatThrownBy(
            () -> train(recipe("lda", "intent_front_end={right_shank: now, left_shank: now}")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("labelled strides");
  }
}
