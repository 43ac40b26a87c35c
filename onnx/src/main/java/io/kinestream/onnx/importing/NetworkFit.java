package io.kinestream.onnx.importing;

import io.kinestream.models.InputException;
import io.kinestream.models.methods.imported.SampleWindows;
import io.kinestream.models.runtime.guard.SignalGuard;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.signal.Units;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.store.StoredModel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Scores labelled windows as the user describes the network, and as it might be instead. Wrong
 * units or a wrong order of labels give plausible answers, and show only in how many are right.
 */
final class NetworkFit {
  private static final int WINDOWS_A_LABEL = 200;

  /** Another description is believed if it gains this much balanced accuracy... */
  private static final double CLEAR_GAIN = 0.1;

  /** ...and gets this far from chance towards being always right. */
  private static final double CLEAR_SKILL = 0.5;

  private static final Map<String, List<String>> UNITS =
      Map.of("acc", List.of("g", "m/s^2", "mg"), "gyro", List.of("rad/s", "deg/s"));

  private record Place(Frames samples, int end) {}

  private final Schema schema;
  private final SampleWindows frontEnd;
  private final Scorer scorer;

  /** The places of some windows of each label. */
  private final Map<Integer, List<Place>> places = new TreeMap<>();

  NetworkFit(StoredModel model, List<Segment> segments) {
    Stages stages = model.loadStages();
    schema = model.schema();
    frontEnd = stages.get(Role.FRONT_END, SampleWindows.class);
    scorer = stages.scorer();
    SignalGuard guard = new SignalGuard(schema, model.ranges());
    for (Segment segment : segments) {
      Frames samples = guard.clean(guard.start(), segment.frames());
      for (int end = frontEnd.length(); end <= samples.count(); end += frontEnd.hop()) {
        if (segment.labels()[end - 1] != Segment.UNLABELLED) {
          places
              .computeIfAbsent(segment.labels()[end - 1], label -> new ArrayList<>())
              .add(new Place(samples, end));
        }
      }
    }
    places.replaceAll(
        (label, all) -> {
          int count = Math.min(all.size(), WINDOWS_A_LABEL);
          return IntStream.range(0, count)
              .mapToObj(i -> all.get((int) ((long) i * all.size() / count)))
              .toList();
        });
  }

  /**
   * Refuses a description that another clearly beats, and otherwise says how well the network does.
   */
  void check(Progress progress) {
    if (places.size() < 2) {
      throw new InputException("DATA has whole windows of fewer than two of the network's labels.");
    }
    try (Scorer.Session session = scorer.open()) {
      double[][] answers = answers(session, "");
      double given = accuracy(answers, IntStream.range(0, answers.length).toArray());
      int[] order = bestOrder(answers);
      String[] reordered = new String[order.length];
      for (int label = 0; label < order.length; label++) {
        reordered[order[label]] = schema.labels().get(label);
      }
      Map<String, Double> others =
          new LinkedHashMap<>(
              Map.of("--labels " + String.join(",", reordered), accuracy(answers, order)));
      new TreeMap<>(UNITS)
          .forEach(
              (sensor, units) ->
                  units.forEach(
                      unit ->
                          others.put(
                              "--units " + sensor + "=" + unit,
                              accuracy(
                                  answers(session, unit),
                                  IntStream.range(0, order.length).toArray()))));
      Map.Entry<String, Double> best =
          Collections.max(others.entrySet(), Map.Entry.comparingByValue());
      if (best.getValue() >= given + CLEAR_GAIN && isSkilled(best.getValue())) {
        throw new InputException(
            String.format(
                Locale.ROOT,
                "On DATA its balanced accuracy is %.2f as described, and %.2f with %s. That is most likely how it was trained.",
                given,
                best.getValue(),
                best.getKey()));
      }
      progress.notice(
          String.format(
              Locale.ROOT,
              "On a sample of DATA's windows, the network alone has a balanced accuracy of %.2f.%s",
              given,
              isSkilled(given)
                  ? ""
                  : " That is poor. Check the order of --channels and --labels, --rate and --units, and that any scaling is inside the graph."));
    }
  }

  private boolean isSkilled(double accuracy) {
    double chance = 1.0 / places.size();
    return accuracy >= chance + CLEAR_SKILL * (1 - chance);
  }

  /**
   * For each label, the share of its windows that each score wins, with the channels that can be so
   * in another unit.
   */
  private double[][] answers(Scorer.Session session, String unit) {
    int labels = scorer.width();
    double[] factors =
        schema.specs().stream()
            .mapToDouble(spec -> Units.factor(spec.unit(), unit))
            .map(factor -> Double.isNaN(factor) ? 1 : factor)
            .toArray();
    double[][] shares = new double[labels][labels];
    places.forEach(
        (label, some) -> {
          for (Place place : some) {
            Frames.Builder window = new Frames.Builder(frontEnd.width(), 1);
            frontEnd.push(
                frontEnd.start(),
                place.samples.rows(place.end - frontEnd.length(), place.end),
                window);
            float[] values = window.values();
            for (int at = 0; at < values.length; at++) {
              values[at] *=
                  (float)
                      factors[frontEnd.timeFirst() ? at % factors.length : at / frontEnd.length()];
            }
            float[] scores = session.score(values, 1);
            IntStream.range(0, labels)
                .boxed()
                .filter(answer -> !Float.isNaN(scores[answer]))
                .max(Comparator.comparing(answer -> scores[answer]))
                .ifPresent(answer -> shares[label][answer] += 1.0 / some.size());
          }
        });
    return shares;
  }

  private double accuracy(double[][] answers, int[] scoreOfLabel) {
    return places.keySet().stream()
        .mapToDouble(label -> answers[label][scoreOfLabel[label]])
        .average()
        .orElseThrow();
  }

  /** Each label's score, found by swapping pairs while that helps. */
  private static int[] bestOrder(double[][] answers) {
    int[] order = IntStream.range(0, answers.length).toArray();
    for (boolean swapped = true; swapped; ) {
      swapped = false;
      for (int a = 0; a < order.length; a++) {
        for (int b = 0; b < a; b++) {
          if (answers[a][order[b]] + answers[b][order[a]]
              > answers[a][order[a]] + answers[b][order[b]] + 1e-9) {
            int held = order[a];
            order[a] = order[b];
            order[b] = held;
            swapped = true;
          }
        }
      }
    }
    return order;
  }
}
