package io.kinestream.models.methods.motionunits;

import io.kinestream.models.InputException;
import io.kinestream.models.math.hmm.FeatureSequence;
import io.kinestream.models.math.hmm.Mixtures;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Proposes which motion units to share (section II-B), by clustering a model's mixtures with
 * average linkage. Two units of one activity are never joined, as its chain must keep them in
 * order, and no two activities are left with the same units, as nothing would tell them apart.
 */
public final class UnitClusters {
  /** Draws from each mixture. The divergence then has a standard error of about 0.01 bits. */
  private static final int DRAWS = 2000;

  private static final int MAX_UNITS = 512;

  private final UnitModel model;
  private final List<UnitDictionary.Entry> activities;

  /** For each mixture, the states that use it. */
  private final List<List<Use>> uses;

  private final List<Merge> merges = new ArrayList<>();

  /** A unit of an activity. */
  public record Use(String activity, String unit) {}

  /**
   * Two clusters that become one.
   *
   * @param divergence the mean Jensen-Shannon divergence between their mixtures: 0 bits for equal
   *     ones, and 1 for those that never overlap
   * @param clusters after this merge, each mixture's cluster, named by the first mixture in it
   */
  public record Merge(List<Use> left, List<Use> right, double divergence, List<Integer> clusters) {}

  /** Clusters until the closest pair that may be joined diverges by {@code limit} or more. */
  public UnitClusters(UnitModel model, double limit, long seed) {
    if (model.units() > MAX_UNITS) {
      throw new InputException(
          "The model has "
              + model.units()
              + " units, and clustering takes at most "
              + MAX_UNITS
              + ".");
    }
    this.model = model;
    activities = model.dictionary().entries();
    uses = Stream.<List<Use>>generate(ArrayList::new).limit(model.units()).toList();
    for (int a = 0; a < activities.size(); a++) {
      UnitDictionary.Entry entry = activities.get(a);
      for (int s = 0; s < entry.units().size(); s++) {
        uses.get(model.mixtureOf(a, s)).add(new Use(entry.activity(), entry.units().get(s)));
      }
    }
    double[][] divergences = divergences(model.mixtures(), new Random(seed));
    for (Merge next = closest(divergences, limit);
        next != null;
        next = closest(divergences, limit)) {
      merges.add(next);
    }
  }

  /** In the order in which they were made. */
  public List<Merge> merges() {
    return List.copyOf(merges);
  }

  /** The model's activities, with one name for each cluster. */
  public UnitDictionary dictionary() {
    List<Integer> clusters = clusters();
    Map<Integer, String> names = new HashMap<>();
    List<UnitDictionary.Entry> entries = new ArrayList<>();
    for (int a = 0; a < activities.size(); a++) {
      UnitDictionary.Entry entry = activities.get(a);
      List<String> units = new ArrayList<>();
      for (int s = 0; s < entry.units().size(); s++) {
        int cluster = clusters.get(model.mixtureOf(a, s));
        if (!names.containsKey(cluster)) {
          names.put(cluster, freeName(entry.activity(), entry.units().get(s), names.values()));
        }
        units.add(names.get(cluster));
      }
      entries.add(new UnitDictionary.Entry(entry.activity(), units, entry.cyclic(), List.of()));
    }
    return new UnitDictionary(entries);
  }

  /** A unit keeps its name if it can, and else takes its activity as its category. */
  private static String freeName(String activity, String unit, Collection<String> taken) {
    String rest = unit.contains("-") ? unit.substring(unit.indexOf('-')) : "";
    String name = unit;
    for (int n = 1; taken.contains(name); n++) {
      name = MotionUnit.categoryOf(activity) + (n == 1 ? "" : "_" + n) + rest;
    }
    return name;
  }

  private List<Integer> clusters() {
    return merges.isEmpty()
        ? IntStream.range(0, uses.size()).boxed().toList()
        : merges.get(merges.size() - 1).clusters();
  }

  private @Nullable Merge closest(double[][] divergences, double limit) {
    List<Integer> clusters = clusters();
    List<List<Integer>> members =
        List.copyOf(
            IntStream.range(0, clusters.size())
                .boxed()
                .collect(Collectors.groupingBy(clusters::get, TreeMap::new, Collectors.toList()))
                .values());
    Merge best = null;
    for (int i = 0; i < members.size(); i++) {
      List<Integer> left = members.get(i);
      for (List<Integer> right : members.subList(i + 1, members.size())) {
        double mean =
            left.stream()
                .flatMapToDouble(a -> right.stream().mapToDouble(b -> divergences[a][b]))
                .average()
                .orElseThrow();
        if (mean < (best == null ? limit : best.divergence()) && !shareAnActivity(left, right)) {
          List<Integer> joined =
              clusters.stream()
                  .map(cluster -> cluster.equals(right.get(0)) ? left.get(0) : cluster)
                  .toList();
          if (distinctActivities(joined) == distinctActivities(clusters)) {
            best = new Merge(usesOf(left), usesOf(right), mean, joined);
          }
        }
      }
    }
    return best;
  }

  private List<Use> usesOf(List<Integer> mixtures) {
    return mixtures.stream().flatMap(mixture -> uses.get(mixture).stream()).toList();
  }

  private boolean shareAnActivity(List<Integer> left, List<Integer> right) {
    return !Collections.disjoint(
        usesOf(left).stream().map(Use::activity).toList(),
        usesOf(right).stream().map(Use::activity).toList());
  }

  private long distinctActivities(List<Integer> clusters) {
    return IntStream.range(0, activities.size())
        .mapToObj(
            a ->
                IntStream.range(0, activities.get(a).units().size())
                    .mapToObj(s -> clusters.get(model.mixtureOf(a, s)))
                    .collect(Collectors.toSet()))
        .distinct()
        .count();
  }

  /** The Jensen-Shannon divergence of each pair in bits, from draws, as it has no closed form. */
  static double[][] divergences(Mixtures mixtures, Random random) {
    int size = mixtures.size();
    double[][] bits = new double[size][size];
    for (int own = 0; own < size; own++) {
      float[] logs = mixtures.score(draw(mixtures.get(own), mixtures.width(), random));
      for (int other = 0; other < size; other++) {
        double sum = 0;
        for (int at = 0; at < logs.length; at += size) {
          // The log of 2p / (p + q), written so that no exponent overflows.
          double ratio = logs[at + other] - logs[at + own];
          sum += 1 - (Math.max(0, ratio) + Math.log1p(Math.exp(-Math.abs(ratio)))) / Math.log(2);
        }
        double half = Math.max(0, sum / DRAWS / 2);
        bits[own][other] += half;
        bits[other][own] += half;
      }
    }
    return bits;
  }

  private static FeatureSequence draw(List<Mixtures.Gaussian> mixture, int width, Random random) {
    float[] values = new float[DRAWS * width];
    int component = 0;
    double covered = mixture.get(0).weight();
    for (int row = 0; row < DRAWS; row++) {
      while ((row + 0.5) / DRAWS > covered && component < mixture.size() - 1) {
        covered += mixture.get(++component).weight();
      }
      Mixtures.Gaussian gaussian = mixture.get(component);
      for (int d = 0; d < width; d++) {
        values[row * width + d] =
            (float)
                (gaussian.mean()[d] + Math.sqrt(gaussian.variance()[d]) * random.nextGaussian());
      }
    }
    return new FeatureSequence(width, DRAWS, values);
  }
}
