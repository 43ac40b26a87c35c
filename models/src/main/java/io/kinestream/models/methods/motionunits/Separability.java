package io.kinestream.models.methods.motionunits;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.InputException;
import io.kinestream.models.math.hmm.FeatureSequence;
import io.kinestream.models.math.hmm.Moments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * How well three plain classifiers tell a window's unit from its features alone, once forced
 * alignment has said what the unit is. Each figure is an accuracy.
 *
 * @param windows how many were classified
 */
public record Separability(int windows, double lda, double neighbours, double centroid) {
  private static final int NEIGHBOURS = 5;
  private static final int MAX_FOLDS = 6;

  /** Nearest neighbours cost the square of the windows, so larger data is thinned evenly. */
  private static final int MAX_WINDOWS = 6000;

  private record Example(float[] features, int unit, int fold) {}

  /**
   * Cross-validates over subjects, or over bouts if there is one subject. Windows in random states
   * are left out.
   */
  public static Separability of(UnitModel model, List<UnitModel.Bout> bouts) {
    List<String> subjects =
        bouts.stream().map(bout -> bout.samples().stream().subject()).distinct().sorted().toList();
    List<Example> all = new ArrayList<>();
    for (int b = 0; b < bouts.size(); b++) {
      UnitModel.Bout bout = bouts.get(b);
      int fold =
          (subjects.size() > 1 ? subjects.indexOf(bout.samples().stream().subject()) : b)
              % MAX_FOLDS;
      int[] path = model.align(bout);
      for (int row = 0; row < path.length; row++) {
        if (!Topology.isRandom(model.unitsOf(bout.label()).get(path[row]))) {
          all.add(
              new Example(bout.windows().row(row), model.mixtureOf(bout.label(), path[row]), fold));
        }
      }
    }
    Collections.shuffle(all, new Random(1));
    List<Example> examples = all.subList(0, Math.min(all.size(), MAX_WINDOWS));
    if (examples.stream().map(Example::fold).distinct().count() < 2) {
      throw new InputException("Separability needs at least two labelled bouts.");
    }
    double[] right = new double[3];
    for (int fold : examples.stream().mapToInt(Example::fold).distinct().toArray()) {
      Map<Boolean, List<Example>> sides =
          examples.stream().collect(Collectors.groupingBy(example -> example.fold() == fold));
      List<Example> known = requireNonNull(sides.get(false));
      List<Example> tested = requireNonNull(sides.get(true));
      Discriminants lda =
          Discriminants.fit(
              known.stream().map(Separability::rows).toList(),
              known.stream().map(example -> new int[] {example.unit()}).toList(),
              Integer.MAX_VALUE);
      right[0] += byCentroid(project(lda, known), project(lda, tested), true);
      right[1] +=
          tested.stream()
              .filter(example -> vote(known, example.features()) == example.unit())
              .count();
      right[2] += byCentroid(known, tested, false);
    }
    int count = examples.size();
    return new Separability(count, right[0] / count, right[1] / count, right[2] / count);
  }

  private static FeatureSequence rows(Example example) {
    return new FeatureSequence(example.features().length, 1, example.features());
  }

  private static List<Example> project(Discriminants lda, List<Example> examples) {
    return examples.stream()
        .map(
            example ->
                new Example(lda.project(rows(example)).values(), example.unit(), example.fold()))
        .toList();
  }

  /** In the space of all discriminants, the nearest centroid under class priors is LDA's rule. */
  private static int byCentroid(List<Example> known, List<Example> tested, boolean priors) {
    int width = known.get(0).features().length;
    Map<Integer, Moments> byUnit = new TreeMap<>();
    known.forEach(
        example ->
            byUnit
                .computeIfAbsent(example.unit(), unit -> new Moments(width))
                .add(example.features(), 0, 1));
    int right = 0;
    for (Example example : tested) {
      int best = -1;
      double least = Double.POSITIVE_INFINITY;
      for (Map.Entry<Integer, Moments> unit : byUnit.entrySet()) {
        double cost = priors ? -2 * Math.log(unit.getValue().weight()) : 0;
        for (int d = 0; d < width; d++) {
          double offset = example.features()[d] - unit.getValue().mean(d);
          cost += offset * offset;
        }
        best = cost < least ? unit.getKey() : best;
        least = Math.min(least, cost);
      }
      right += best == example.unit() ? 1 : 0;
    }
    return right;
  }

  /** The commonest unit among the nearest neighbours; of equally common ones, the nearest. */
  private static int vote(List<Example> known, float[] features) {
    int count = Math.min(NEIGHBOURS, known.size());
    float[] distances = new float[count];
    int[] units = new int[count];
    Arrays.fill(distances, Float.POSITIVE_INFINITY);
    for (Example other : known) {
      float distance = 0;
      for (int d = 0; d < features.length && distance < distances[count - 1]; d++) {
        float offset = features[d] - other.features()[d];
        distance += offset * offset;
      }
      for (int place = count - 1; place >= 0 && distance < distances[place]; place--) {
        if (place + 1 < count) {
          distances[place + 1] = distances[place];
          units[place + 1] = units[place];
        }
        distances[place] = distance;
        units[place] = other.unit();
      }
    }
    return Arrays.stream(units)
        .boxed()
        .max(
            Comparator.comparingLong(
                unit -> Arrays.stream(units).filter(other -> other == unit).count()))
        .orElseThrow();
  }
}
