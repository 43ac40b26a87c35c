package io.kinestream.onnx.importing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.StateGraph;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.store.StoredModel;
import io.kinestream.models.train.Adaptation;
import io.kinestream.models.train.Trainer;
import io.kinestream.onnx.StoredGraphs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkImportTest {
  private static final List<String> LABELS = StoredGraphs.LABELS;

  /** A wearer who turns the sensor every ten seconds, with each spell labelled. */
  private static Recording turning(String subject, List<String> labels, int... axes) {
    LabelTrack.Builder track = new LabelTrack.Builder();
    List<Packet> packets = new ArrayList<>();
    for (int spell = 0; spell < axes.length; spell++) {
      track.mark(spell * 10_000_000L, labels.get(axes[spell]));
      packets.add(StoredGraphs.resting(subject, axes[spell], 10 * spell, 10));
    }
    return Recording.of(new StreamId(subject, ""), packets, track.build());
  }

  private static List<Packet> packetsOf(Recording recording) {
    List<Packet> packets = new ArrayList<>();
    recording.read(packets::add);
    return packets;
  }

  @Test
  void withoutDataTheModelFollowsTheNetworkAndMeasuresAndKeepsItsIdInAFile(@TempDir Path folder) {
    StoredModel model = StoredGraphs.model("means");
    ModelFile.write(model, folder.resolve("means.model"));
    Pipeline pipeline = Pipeline.load(folder.resolve("means.model"));
    List<Result> results =
        StoredGraphs.recognize(pipeline, packetsOf(turning("ann", LABELS, 2, 0, 1)));

    assertThat(pipeline.id()).isEqualTo(Pipeline.of(model).id()).startsWith("means-");
    assertThat(pipeline.stored().formatVersion()).isEqualTo(3);
    assertThat(StoredGraphs.activities(results, "ann"))
        .hasSize((1500 - 16) / 8 + 1)
        .allSatisfy(
            activity -> {
              assertThat(activity.quality()).isEmpty();
              assertThat(activity.measures()).containsKey("enmo_mg");
              if (activity.timeMicros() % 10_000_000 > 1_000_000) {
                assertThat(activity.activity())
                    .isEqualTo(
                        List.of("z_up", "x_up", "y_up")
                            .get((int) (activity.timeMicros() / 10_000_000)));
              }
            });
    assertThat(results)
        .filteredOn(Transition.class::isInstance)
        .extracting(result -> ((Transition) result).to())
        .containsExactly("x_up", "y_up");
  }

  @ParameterizedTest
  @CsvSource({"g, y_up", "m/s^2, z_up"})
  void samplesAreConvertedToTheNetworksUnit(String unit, String answer) {
    Pipeline pipeline =
        Pipeline.of(StoredGraphs.importing("levels", LABELS, Map.of("acc", unit)).plain());

    assertThat(
            StoredGraphs.activities(
                StoredGraphs.recognize(pipeline, List.of(StoredGraphs.resting("ann", 0, 0, 3))),
                "ann"))
        .isNotEmpty()
        .extracting(Activity::activity)
        .containsOnly(answer);
  }

  @ParameterizedTest
  @ValueSource(strings = {"failing", "spoiling", "infinite"})
  void aStreamOnWhichTheGraphFailsIsUnknownForThatLongAndNoOtherChanges(String graph) {
    Pipeline pipeline = Pipeline.of(StoredGraphs.model(graph)).withProbabilities();
    List<Packet> quiet = new ArrayList<>();
    List<Packet> both = new ArrayList<>();
    for (int second = 0; second < 9; second++) {
      quiet.add(StoredGraphs.resting("ann", second / 5, second, 1));
      Packet bo = StoredGraphs.resting("bo", 2, second, 1);
      for (int at = 0; second == 4 && at < bo.values().length; at += 3) {
        bo.values()[at] += 7;
      }
      both.addAll(List.of(quiet.get(second), bo));
    }
    List<Result> results = StoredGraphs.recognize(pipeline, both);

    assertThat(StoredGraphs.activities(results, "ann"))
        .isNotEmpty()
        .isEqualTo(StoredGraphs.activities(StoredGraphs.recognize(pipeline, quiet), "ann"));
    List<Activity> bo = StoredGraphs.activities(results, "bo");
    assertThat(bo).hasSameSizeAs(StoredGraphs.activities(results, "ann"));
    assertThat(bo)
        .filteredOn(
            activity -> activity.timeMicros() > 4_300_000 && activity.timeMicros() < 5_000_000)
        .isNotEmpty()
        .allSatisfy(
            activity -> {
              assertThat(activity.activity()).isEqualTo(Activity.UNKNOWN);
              assertThat(activity.confidence()).isZero();
              assertThat(activity.quality()).contains("model_failed");
              assertThat(activity.probabilities()).isEmpty();
            });
    assertThat(bo)
        .filteredOn(activity -> activity.timeMicros() > 6_000_000)
        .isNotEmpty()
        .allMatch(
            activity ->
                activity.activity().equals("z_up") && !activity.quality().contains("model_failed"));
  }

  @Test
  void dataGivesTheMovesTheChangesTheRangesAndItsSubjects() {
    StoredModel model =
        StoredGraphs.importing("means", LABELS, Map.of())
            .learnt(List.of(turning("ann", LABELS, 0, 1, 2, 0, 1, 2)), Progress.SILENT);

    // A spell of 500 samples has 62.5 windows, of which the last moves on.
    assertThat(StateGraph.of(model.weightsOf(Role.SCORER)).transitions())
        .startsWith(new double[] {1 - 1 / 62.5, 1 / 62.5, 0}, within(1e-3));
    assertThat(model.weightsOf(Role.TRANSITIONS).floats("changes"))
        .containsExactly(0, 2, 0, 0, 0, 2, 1, 0, 0);
    assertThat(model.ranges().floats("high"))
        .containsExactly(new float[] {1.07f, 1.07f, 1.07f}, within(0.03f));
    assertThat(model.provenance().subjects()).containsExactly("ann");
    assertThat(model.namesAllSubjects()).isFalse();
  }

  @Test
  void aLabelThatTheDataLacksIsNeitherFavouredNorShutOut() {
    StoredModel model =
        StoredGraphs.importing("means", LABELS, Map.of())
            .learnt(List.of(turning("ann", LABELS, 0, 1, 0, 1)), Progress.SILENT);
    StateGraph states = StateGraph.of(model.weightsOf(Role.SCORER));

    assertThat(states.initial()[2]).isCloseTo(0.25, within(0.01));
    assertThat(states.transitions()[2]).isGreaterThan(1e-3);
    assertThat(states.transitions()[8]).isGreaterThan(0.98);
  }

  @Test
  void dataShowsAWrongOrderOfLabelsAndAWrongUnit() {
    assertThatThrownBy(
            () ->
                StoredGraphs.importing("means", List.of("y_up", "z_up", "x_up"), Map.of())
                    .learnt(List.of(turning("ann", LABELS, 0, 1, 2)), Progress.SILENT))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("with --labels x_up,y_up,z_up.");

    // The graph has the levels 0, 1 and 9.8, and only in m/s^2 does any window reach the last.
    List<String> levels = List.of("none", "one", "ten");
    Recording recording = turning("ann", List.of("ten", "none"), 0, 1, 0, 1);
    assertThatThrownBy(
            () ->
                StoredGraphs.importing("levels", levels, Map.of("acc", "mg"))
                    .learnt(List.of(recording), Progress.SILENT))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("with --units acc=m/s^2.");
  }

  @Test
  void anImportedNetworkIsNeitherTrainedNorAdapted() {
    StoredModel model = StoredGraphs.model("means");
    List<Recording> data = List.of(turning("ann", LABELS, 0, 1, 2));

    assertThatThrownBy(() -> new Trainer(1, Progress.SILENT).train(data, model.recipe()))
        .hasMessageContaining("kinestream import");
    assertThatThrownBy(
            () ->
                new Adaptation(Pipeline.of(model), data, model.recipe(), 1, Progress.SILENT)
                    .adapted())
        .hasMessageContaining("cannot be adapted");
  }
}
