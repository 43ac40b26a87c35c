package io.kinestream.models.methods.motionunits;

import io.kinestream.models.InputException;
import io.kinestream.models.math.hmm.FeatureSequence;
import io.kinestream.models.math.hmm.Mixtures;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.FrontEnd;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Stages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Trained motion units, for work on whole bouts. Nothing here is causal. */
public final class UnitModel {
  private final Schema schema;
  private final FrontEnd frontEnd;
  private final UnitScorer scorer;

  /**
   * A labelled stretch of one activity.
   *
   * @param samples the segment that holds it
   * @param timesMicros the time of each window
   */
  public record Bout(Segment samples, int label, long[] timesMicros, FeatureSequence windows) {}

  /** The schema and the scorer's weights of a model with more activities. */
  public record Extended(Schema schema, Weights weights) {
    /**
     * The weights of transitions {@code belief}, with the changes that the new activities allow.
     */
    public Weights withChanges(Weights belief) {
      float[] changes = weights.floats("follows").clone();
      int count = schema.labels().size();
      IntStream.range(0, count).forEach(label -> changes[label * count + label] = 0);
      return belief.toBuilder().put("changes", changes).build();
    }
  }

  /**
   * The units of a model's stages.
   *
   * @throws InputException if the model was trained with another kind of recipe
   */
  public UnitModel(Stages stages) {
    if (!(stages.scorer() instanceof UnitScorer units)) {
      throw new InputException(
          "This model has no motion units. Train one with --recipe " + MotionUnits.RECIPE + ".");
    }
    schema = stages.schema();
    frontEnd = stages.frontEnd();
    scorer = units;
  }

  /** The states of all activities together. */
  public int states() {
    return scorer.graph().size();
  }

  /** The distinct mixtures, which states may share. */
  public int units() {
    return scorer.mixtures().size();
  }

  public int gaussians() {
    return scorer.mixtures().gaussians();
  }

  /** The name of each state of an activity. */
  public List<String> unitsOf(int label) {
    return scorer.chains().get(label).units();
  }

  public boolean isCyclic(int label) {
    return scorer.chains().get(label).cyclic();
  }

  /** The activities as the model holds them. */
  public UnitDictionary dictionary() {
    return new UnitDictionary(
        IntStream.range(0, schema.labels().size())
            .mapToObj(
                a ->
                    new UnitDictionary.Entry(
                        schema.labels().get(a), unitsOf(a), isCyclic(a), List.of()))
            .toList());
  }

  /** Cuts a segment's windows at its labels. */
  public List<Bout> bouts(Segment samples) {
    Segment windows = frontEnd.windows(samples);
    Frames frames = windows.frames();
    return windows.runs().stream()
        .map(
            run ->
                new Bout(
                    samples,
                    run.label(),
                    Arrays.copyOfRange(frames.timesMicros(), run.from(), run.to()),
                    FeatureSequence.of(frames, run.from(), run.to())))
        .toList();
  }

  /** The activity whose model gives a bout the highest likelihood. */
  public int classify(Bout bout) {
    FeatureSequence reduced = scorer.reduce(bout.windows());
    double[] logs =
        scorer.chains().stream()
            .mapToDouble(chain -> chain.hmm().logLikelihood(scorer.mixtures(), reduced))
            .toArray();
    return IntStream.range(0, logs.length)
        .boxed()
        .max(Comparator.comparingDouble(a -> logs[a]))
        .orElseThrow();
  }

  /** Forced alignment: each window's state in the model of the bout's own activity. */
  public int[] align(Bout bout) {
    return scorer
        .chains()
        .get(bout.label())
        .hmm()
        .align(scorer.mixtures(), scorer.reduce(bout.windows()));
  }

  Mixtures mixtures() {
    return scorer.mixtures();
  }

  int mixtureOf(int label, int state) {
    return scorer.chains().get(label).mixtures()[state];
  }

  /**
   * Adds activities that consist of trained units. Each unit lasts as long as it does elsewhere.
   *
   * @param names the activities to add; if empty, all in the dictionary that the model lacks
   */
  public Extended add(UnitDictionary dictionary, List<String> names) {
    List<String> labels = new ArrayList<>(schema.labels());
    List<String> wanted =
        names.isEmpty()
            ? dictionary.entries().stream()
                .filter(entry -> labels.stream().noneMatch(entry::means))
                .map(UnitDictionary.Entry::activity)
                .toList()
            : names;
    if (wanted.isEmpty()) {
      throw new InputException("The model already has every activity in the dictionary.");
    }
    UnitScorer grown = scorer;
    for (String name : wanted) {
      if (labels.contains(name)) {
        throw new InputException("The model already has the activity " + name + ".");
      }
      grown =
          grown.with(
              chainOf(
                  dictionary
                      .find(name)
                      .orElseThrow(
                          () ->
                              new InputException("The dictionary has no activity " + name + "."))));
      labels.add(name);
    }
    return new Extended(schema.withLabels(labels), grown.weights());
  }

  private ActivityChain chainOf(UnitDictionary.Entry entry) {
    int size = entry.units().size();
    int[] mixtures = new int[size];
    double[] persistence = new double[size];
    for (int s = 0; s < size; s++) {
      String unit = entry.units().get(s);
      List<ActivityChain> users =
          scorer.chains().stream().filter(chain -> chain.units().contains(unit)).toList();
      int[] found =
          users.stream()
              .mapToInt(chain -> chain.mixtures()[chain.units().indexOf(unit)])
              .distinct()
              .toArray();
      if (found.length != 1) {
        throw new InputException(
            entry.activity()
                + " needs the unit "
                + unit
                + (found.length == 0
                    ? ", which the model has not learnt. It has "
                        + String.join(", ", new TreeSet<>(scorer.graph().units()))
                        + "."
                    : ", which the model has learnt apart for each activity. Train it with scorer.topology=shared."));
      }
      mixtures[s] = found[0];
      persistence[s] =
          users.stream()
              .mapToDouble(chain -> chain.persistence(chain.units().indexOf(unit)))
              .average()
              .orElseThrow();
    }
    return ActivityChain.untrained(entry.units(), mixtures, entry.cyclic()).persisting(persistence);
  }
}
