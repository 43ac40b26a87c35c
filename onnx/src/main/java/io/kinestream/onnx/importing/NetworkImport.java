package io.kinestream.onnx.importing;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.methods.imported.SampleWindows;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.runtime.guard.SignalGuard;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.FrontEnd;
import io.kinestream.models.spi.GraphRuntime;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.StateGraph;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.Training;
import io.kinestream.models.store.Provenance;
import io.kinestream.models.store.StoredModel;
import io.kinestream.models.train.Trainer;
import io.kinestream.models.train.TrainingSet;
import io.kinestream.onnx.graph.Engine;
import io.kinestream.onnx.graph.GraphFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a model of an ONNX graph.
 *
 * @param labels in the order of the graph's scores
 * @param trainedOn the subjects that the network learnt from, or null if its user does not say
 */
public record NetworkImport(
    GraphFile file,
    NetworkInput input,
    List<String> labels,
    Recipe recipe,
    @Nullable List<String> trainedOn) {
  /** How long an activity lasts on average, where no data says. */
  private static final double USUAL_BOUT_SECONDS = 15;

  private static final double PSEUDOCOUNT = 0.01;

  public NetworkImport {
    NetworkInput.requireNames("--labels", labels);
    if (labels.size() < 2) {
      throw new InputException(
          "--labels needs at least two labels, in the order of the network's scores.");
    }
  }

  /** Reads and checks a graph's file. */
  public static GraphFile read(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new InputException("There is no such file.");
    }
    try {
      GraphFile.requireSize(Files.size(file));
      return new GraphFile(Files.readAllBytes(file));
    } catch (IOException e) {
      throw new InputException("It cannot be read: " + e, e);
    }
  }

  /** The samples in a graph's window, or {@link GraphFile#FREE}. */
  public static long samplesOf(GraphFile file, int channels, boolean timeFirst) {
    List<Long> shape = file.inputShape();
    long taken = shape.get(timeFirst ? 2 : 1);
    long samples = shape.get(timeFirst ? 1 : 2);
    if (taken != GraphFile.FREE && taken != channels) {
      throw new InputException(
          "Its input has the shape "
              + GraphFile.text(shape)
              + ", so it takes "
              + taken
              + " channels, and --channels names "
              + channels
              + "."
              + (samples == channels
                  ? " For the other order of axes, "
                      + (timeFirst ? "leave out" : "give")
                      + " --time-first."
                  : ""));
    }
    return samples;
  }

  /**
   * The recipe of an imported network, whose name its results will carry. It decodes as the default
   * recipe does.
   */
  public static Recipe recipe(String name, SampleWindows windows, String scores) {
    ObjectNode tree =
        JsonNodeFactory.instance
            .objectNode()
            .put("description", "An imported ONNX network, with HMM forward decoding");
    tree.putObject(Role.FRONT_END.key())
        .put("type", "samples")
        .put("samples", windows.length())
        .put("hop_samples", windows.hop())
        .put("time_first", windows.timeFirst());
    tree.putObject(Role.SCORER.key()).put("type", "onnx").put("scores", scores);
    tree.putObject(Role.DECODER.key())
        .put("type", "forward")
        .put("emission_scale", 0.7)
        .put("habituation", 2)
        .put("window_weight", 0.45)
        .put("least_move", 1e-5);
    tree.putObject(Role.TRANSITIONS.key())
        .put("type", "belief")
        .put("threshold", 0.8)
        .put("dwell", "100ms");
    return new Recipe(name, tree);
  }

  /** The model with a sticky decoder, and with the ranges of any wearable. */
  public StoredModel plain() {
    Schema schema = input.schema(labels, List.of());
    return model(new TrainingSet(schema, List.of()), SignalGuard.unlearnt(schema));
  }

  /** The model whose HMM, context prior and ranges are learnt from labelled recordings. */
  public StoredModel learnt(List<Recording> recordings, Progress progress) {
    List<Recording> held = new ArrayList<>();
    Set<String> written = new TreeSet<>();
    for (Recording recording : recordings) {
      List<Packet> packets = new ArrayList<>();
      LabelTrack track = recording.read(packets::add);
      held.add(Recording.of(recording.stream(), packets, track));
      track.marks().forEach(mark -> written.addAll(recipe.labels().targetsOf(mark.label())));
      progress.advance("Reading", held.size(), recordings.size());
    }
    noteLabels(written, progress);
    Schema schema = input.schema(labels, held);
    List<Segment> segments = TrainingSet.align(held, schema, recipe.labels(), progress);
    StoredModel model =
        model(
            new TrainingSet(schema, segments),
            recipe.anyOrientation()
                ? SignalGuard.fitAnyOrientation(schema, segments)
                : SignalGuard.fit(schema, segments));
    new NetworkFit(model, segments).check(progress);
    return model;
  }

  private void noteLabels(Set<String> written, Progress progress) {
    List<String> absent = labels.stream().filter(label -> !written.contains(label)).toList();
    List<String> foreign = written.stream().filter(label -> !labels.contains(label)).toList();
    if (labels.size() - absent.size() < 2) {
      throw new InputException(
          "DATA needs at least two of the labels "
              + labels
              + ", and has "
              + written
              + ". --label-map renames them.");
    }
    if (!absent.isEmpty()) {
      progress.notice(
          "DATA has no "
              + String.join(", ", absent)
              + ", whose bouts are taken to be as without DATA.");
    }
    if (!foreign.isEmpty()) {
      progress.notice(
          "The network has no label "
              + String.join(", ", foreign)
              + ", so those samples count as unlabelled. --label-map renames them.");
    }
  }

  private StoredModel model(TrainingSet data, Weights ranges) {
    StoredModel model =
        new Trainer(0, Progress.SILENT)
            .fit(
                data,
                recipe,
                ranges,
                "",
                (role, plan, training) ->
                    role == Role.SCORER ? scorer(training) : plan.fit(training));
    Provenance origin = model.provenance();
    Set<String> subjects = new TreeSet<>(origin.subjects());
    subjects.addAll(trainedOn == null ? List.of() : trainedOn);
    Map<String, String> libraries = new TreeMap<>(origin.libraries());
    libraries.put("onnxruntime", Engine.ENVIRONMENT.getVersion());
    return new StoredModel(
        recipe,
        model.schema(),
        new Provenance(origin.seed(), List.copyOf(subjects), origin.dataDigest(), libraries, ""),
        ranges,
        model.weights());
  }

  private Weights scorer(Training training) {
    FrontEnd frontEnd = training.stages().frontEnd();
    int hop = training.schema().samplesIn(frontEnd.hopSeconds());
    List<int[]> sequences =
        training.segments().stream()
            .map(
                segment ->
                    IntStream.range(0, segment.labels().length / hop)
                        .map(window -> segment.labels()[window * hop])
                        .toArray())
            .toList();
    Weights.Builder weights = Weights.builder().put(GraphRuntime.GRAPH, file.bytes());
    states(sequences, frontEnd.hopSeconds()).store(weights);
    return (trainedOn == null ? weights : weights.put(GraphRuntime.SUBJECTS, trainedOn)).build();
  }

  /**
   * The counted moves. A label that was never seen gets a mean share, usual bouts, and a way in
   * from any other.
   */
  private StateGraph states(List<int[]> sequences, double hopSeconds) {
    int size = labels.size();
    StateGraph counted =
        StateGraph.count(
            IntStream.range(0, size).toArray(),
            Collections.nCopies(size, ""),
            sequences,
            PSEUDOCOUNT);
    Set<Integer> seen =
        sequences.stream().flatMapToInt(Arrays::stream).boxed().collect(Collectors.toSet());
    double stay = Math.exp(-hopSeconds / USUAL_BOUT_SECONDS);
    double[] shares = new double[size];
    double[] moves = counted.transitions().clone();
    for (int from = 0; from < size; from++) {
      shares[from] = seen.contains(from) ? counted.initial()[from] : 1.0 / size;
      for (int to = 0; to < size; to++) {
        if (!seen.contains(from) || !seen.contains(to)) {
          moves[from * size + to] = from == to ? stay : (1 - stay) / (size - 1);
        }
      }
      normalise(moves, from * size, size);
    }
    normalise(shares, 0, size);
    return new StateGraph(
        counted.labels(),
        counted.units(),
        shares,
        moves,
        Arrays.stream(shares).map(Math::log).toArray());
  }

  private static void normalise(double[] values, int from, int count) {
    double total = Arrays.stream(values, from, from + count).sum();
    for (int at = from; at < from + count; at++) {
      values[at] /= total;
    }
  }
}
