package io.kinestream.models.methods.common;

import io.kinestream.models.InputException;
import io.kinestream.models.math.dl4j.Examples;
import io.kinestream.models.math.dl4j.Learner;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.Training;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.commons.math3.random.RandomGeneratorFactory;
import org.apache.commons.math3.util.MathArrays;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Trains a network on minibatches, and keeps the weights of the epoch that erred least on examples
 * that were held out.
 *
 * @param patience how many epochs without a better error end the training
 * @param heldOut the share of the training subjects that judge the epochs
 */
public record EarlyStopping(int epochs, int patience, int batch, double heldOut) {

  /** The names of the two learning curves that a report draws together. */
  public static final String TRAINING_ERROR = "training error";

  public static final String HELD_OUT_ERROR = "held-out error";

  /** Training segments divided in two. With too little data, the second part is empty. */
  public record Split(List<Segment> fitted, List<Segment> judging) {}

  public static EarlyStopping of(Settings settings, int epochs, int batch) {
    return new EarlyStopping(
        settings.integer("epochs", epochs, 1, 100_000),
        settings.integer("patience", 4, 1, 100_000),
        settings.integer("batch", batch, 1, 4096),
        settings.number("held_out", 0.15, 0, 0.5));
  }

  /** Holds out whole subjects, or else whole segments, but never the last source of a label. */
  public Split split(List<Segment> segments, Random random) {
    return split(segments, heldOut, random);
  }

  /** The same split, for a given share. */
  public static Split split(List<Segment> segments, double heldOut, Random random) {
    Map<String, List<Segment>> bySubject =
        segments.stream()
            .collect(
                Collectors.groupingBy(
                    segment -> segment.stream().subject(), TreeMap::new, Collectors.toList()));
    List<List<Segment>> groups =
        new ArrayList<>(
            bySubject.size() > 2 ? bySubject.values() : segments.stream().map(List::of).toList());
    Collections.shuffle(groups, random);
    long wanted =
        heldOut == 0 || groups.size() < 3 ? 0 : Math.max(1, Math.round(heldOut * groups.size()));
    List<Set<Integer>> labels = groups.stream().map(EarlyStopping::labels).toList();
    Map<Integer, Integer> sources = new HashMap<>();
    labels.forEach(group -> group.forEach(label -> sources.merge(label, 1, Integer::sum)));
    Split split = new Split(new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < groups.size(); i++) {
      if (wanted > 0
          && labels.get(i).stream().allMatch(label -> sources.getOrDefault(label, 0) > 1)) {
        wanted--;
        labels.get(i).forEach(label -> sources.merge(label, -1, Integer::sum));
        split.judging().addAll(groups.get(i));
      } else {
        split.fitted().addAll(groups.get(i));
      }
    }
    return split;
  }

  private static Set<Integer> labels(List<Segment> segments) {
    return segments.stream()
        .flatMap(segment -> segment.runs().stream())
        .map(Segment.Run::label)
        .collect(Collectors.toSet());
  }

  /**
   * Returns the best weights.
   *
   * @param draws gives each epoch's standardised examples
   * @param judging standardised examples; without any, every epoch runs and the last is kept
   */
  public float[] fit(
      Learner network, Supplier<Examples> draws, Examples judging, Training training) {
    int classes = training.schema().labels().size();
    Random random = new Random(training.seed());
    Progress progress = training.progress();
    float[] best = new float[0];
    double leastError = Double.POSITIVE_INFINITY;
    int bestEpoch = 0;
    for (int epoch = 1; epoch <= epochs && epoch - bestEpoch <= patience; epoch++) {
      Examples examples = draws.get();
      int[] order = MathArrays.natural(examples.count());
      MathArrays.shuffle(order, RandomGeneratorFactory.createRandomGenerator(random));
      double loss = 0;
      for (int from = 0; from < order.length; from += batch) {
        Examples some =
            examples.rows(Arrays.copyOfRange(order, from, Math.min(order.length, from + batch)));
        try (INDArray inputs = some.inputs();
            INDArray targets = some.targets(classes)) {
          loss += network.learn(inputs, targets) * some.count();
        }
      }
      if (!Double.isFinite(loss)) {
        throw new InputException(
            "Training diverged in epoch " + epoch + ". Lower the scorer's learning_rate.");
      }
      progress.curve("loss", epoch, loss / order.length);
      double error = 0;
      if (judging.count() > 0) {
        error = judging.error(network::output, batch);
        progress.curve(
            TRAINING_ERROR,
            epoch,
            examples.spread(judging.count() / 2 + 1).error(network::output, batch));
        progress.curve(HELD_OUT_ERROR, epoch, error);
      }
      if (error < leastError || judging.count() == 0) {
        leastError = error;
        bestEpoch = epoch;
        best = network.parameters();
      }
      progress.advance("Training", epoch - bestEpoch == patience ? epochs : epoch, epochs);
    }
    return best;
  }
}
