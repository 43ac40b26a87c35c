package io.kinestream.onnx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.models.InputException;
import io.kinestream.models.Model;
import io.kinestream.models.deployment.DeployedFile;
import io.kinestream.models.spi.GraphRuntime;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.store.StoredModel;
import io.kinestream.onnx.graph.GraphFile;
import io.kinestream.onnx.importing.NetworkImport;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GraphScorerTest {
  private static final int WIDTH = 3 * StoredGraphs.SAMPLES;

  private static GraphScorer scorer(String name, String... settings) {
    return (GraphScorer) StoredGraphs.model(name, settings).loadStages().scorer();
  }

  /** Windows whose channels have the means given, three for each. */
  private static float[] windows(float... means) {
    float[] values = new float[means.length * StoredGraphs.SAMPLES];
    for (int at = 0; at < values.length; at++) {
      values[at] = means[at / StoredGraphs.SAMPLES];
    }
    return values;
  }

  @ParameterizedTest
  @CsvSource({
    "convolving, false, logits, 64",
    "recurrent, false, logits, 1",
    "attending, true, probabilities, 64"
  })
  void scoresEqualPyTorchs(String name, boolean timeFirst, String kind, int rowsInCall)
      throws Exception {
    JsonNode oracle =
        new ObjectMapper().readTree(StoredGraphs.FOLDER.resolve("pytorch.json").toFile());
    GraphScorer scorer = scorer(name, "front_end.time_first=" + timeFirst, "scorer.scores=" + kind);
    int rows = oracle.get("windows").size();
    float[] features = new float[rows * WIDTH];
    for (int at = 0; at < features.length; at++) {
      int channel = timeFirst ? at % 3 : at % WIDTH / StoredGraphs.SAMPLES;
      int sample = timeFirst ? at % WIDTH / 3 : at % StoredGraphs.SAMPLES;
      features[at] = oracle.get("windows").get(at / WIDTH).get(channel).get(sample).floatValue();
    }

    assertThat(scorer.rowsInCall()).isEqualTo(rowsInCall);
    try (GraphSession session = new GraphSession(scorer)) {
      float[] together = session.score(features, rows);
      float[] raw = new float[rows * 3];
      for (int row = 0; row < rows; row++) {
        session.run(features, row, 1, raw);
        double[] expected =
            oracle.get(name).get(row).valueStream().mapToDouble(JsonNode::doubleValue).toArray();
        double[] logs =
            Arrays.stream(expected)
                .map(score -> kind.equals("logits") ? score : Math.log(score))
                .toArray();
        double peak = Arrays.stream(logs).max().orElseThrow();
        for (int label = 0; label < 3; label++) {
          assertThat((double) raw[3 * row + label]).isCloseTo(expected[label], within(1e-4));
          assertThat((double) together[3 * row + label])
              .isCloseTo(logs[label] - peak, within(1e-4));
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"means, 64", "any-length, 64", "batch-of-4, 4", "traced-with-1, 1"})
  void anyNumberOfWindowsIsScoredWhateverBatchTheGraphTakes(String name, int rowsInCall) {
    GraphScorer scorer = scorer(name);
    assertThat(scorer.rowsInCall()).isEqualTo(rowsInCall);
    try (Scorer.Session session = scorer.open()) {
      for (int rows : new int[] {1, 3, 131, 5}) {
        float[] means = new float[3 * rows];
        float[] expected = new float[3 * rows];
        for (int at = 0; at < means.length; at++) {
          means[at] = at % 3 == at / 3 % 3 ? 0 : -0.01f * at - 0.1f;
          expected[at] = 10 * means[at];
        }
        assertThat(session.score(windows(means), rows)).containsExactly(expected, within(1e-4f));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"failing", "spoiling", "infinite"})
  void aWindowOnWhichTheGraphFailsHasNoScoresAndChangesNoOthers(String name) {
    try (Scorer.Session session = scorer(name).open()) {
      float[] scores = session.score(windows(1, 0, 0, 6, 0, 0, 0, 0, 1), 3);

      assertThat(Arrays.copyOfRange(scores, 0, 3)).containsExactly(0, -10, -10);
      assertThat(IntStream.range(3, 6)).allMatch(at -> Float.isNaN(scores[at]));
      assertThat(Arrays.copyOfRange(scores, 6, 9)).containsExactly(-10, -10, 0);
      assertThat(session.score(windows(0, 1, 0), 1)).containsExactly(-10, 0, -10);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "outside | outside file",
        "outside-attribute | outside file",
        "outside-branch | outside file",
        "outside-function | outside file",
        "outside-sparse | outside file",
        "function | functions of its own",
        "custom | custom operator Gelu of com.microsoft",
        "custom-branch | custom operator Gelu",
        "unheard-of | operator Unheard cannot be run",
        "endless | Loop repeats",
        "huge | more than 256 MiB",
        "sized-by-samples | does not depend on the samples",
        "mixing | other windows of its batch",
        "random | different scores each time",
        "always-nan | fails on every window",
        "score-per-sample | gives [1, 3, 16], and 3 labels need [1, 3]",
        "doubles | 32-bit floats",
        "image | [any, 1, 3, 16]",
        "sigmoid | --scores probabilities",
        "attending | the model's windows are [3, 16]"
      })
  void anUnfitGraphIsRefusedWithItsCauseAlsoInsideAModelFile(
      String name, String cause, @TempDir Path folder) throws IOException {
    assertThatThrownBy(() -> StoredGraphs.model(name))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);

    StoredModel sound = StoredGraphs.model("means");
    Map<Role, Weights> weights = new HashMap<>(sound.weights());
    weights.put(
        Role.SCORER,
        sound.weightsOf(Role.SCORER).toBuilder()
            .put(GraphRuntime.GRAPH, StoredGraphs.bytes(name))
            .build());
    Path file = folder.resolve("changed.model");
    ModelFile.write(
        new StoredModel(
            sound.recipe(), sound.schema(), sound.provenance(), sound.ranges(), weights),
        file);
    byte[] bytes = Files.readAllBytes(file);
    assertThatThrownBy(() -> Model.load(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
    assertThatThrownBy(() -> DeployedFile.check(bytes, "changed"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void probabilitiesAndLogitsAreNotTakenForEachOther() {
    assertThatThrownBy(() -> scorer("attending", "front_end.time_first=true"))
        .hasMessageContaining("--scores probabilities");
    assertThatThrownBy(() -> scorer("means", "scorer.scores=probabilities"))
        .hasMessageContaining("--scores logits");
  }

  /** Protobuf merges two messages that follow each other, and so does the runtime. */
  @Test
  void aSecondGraphInTheFileHidesNothingOfTheFirst() throws IOException {
    ByteArrayOutputStream both = new ByteArrayOutputStream();
    both.write(StoredGraphs.bytes("outside"));
    both.write(StoredGraphs.bytes("means"));

    assertThatThrownBy(() -> new GraphFile(both.toByteArray()))
        .hasMessageContaining("outside file");
  }

  @Test
  void aDamagedGraphIsRefusedOrWorks() {
    StoredModel sound = StoredGraphs.model("convolving");
    GraphScorer scorer = (GraphScorer) sound.loadStages().scorer();
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 150; trial++) {
      byte[] bytes = StoredGraphs.bytes("convolving");
      bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
      try (Scorer.Session session =
          new OnnxGraphs()
              .load(
                  trial % 5 == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes,
                  scorer.terms(),
                  scorer.graph())
              .open()) {
        assertThat(session.score(windows(0, 0, 1), 1)).hasSize(3);
      } catch (InputException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(30, 140);
  }

  @Test
  void aGraphPastTheLimitIsRefusedUnread(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("large.onnx");
    try (RandomAccessFile large = new RandomAccessFile(file.toFile(), "rw")) {
      large.setLength(GraphFile.MAX_BYTES + 1L);
    }

    assertThatThrownBy(() -> NetworkImport.read(file)).hasMessageContaining("at most 128 MiB");
  }

  @Test
  void sessionsStartNoThreadAndEndWhenClosed() {
    File threads = new File("/proc/self/task");
    assumeTrue(threads.isDirectory(), "Only Linux lists native threads.");
    GraphScorer scorer = scorer("means");
    int before = threads.list().length;
    List<Scorer.Session> sessions = Stream.generate(scorer::open).limit(100).toList();
    sessions.forEach(session -> session.score(windows(0, 0, 1), 1));

    assertThat(threads.list().length - before)
        .as("the JVM may start a few of its own")
        .isLessThan(20);
    sessions.forEach(Scorer.Session::close);
    assertThatThrownBy(() -> sessions.get(0).score(windows(0, 0, 1), 1))
        .hasMessageContaining("closed");
  }
}
