package io.kinestream.models.methods.common.network;

import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.StateGraph;
import io.kinestream.models.spi.plan.Training;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The training segments, and what the network should answer for each of their samples: a state, or
 * a choice, which is any state of several activities. Choices are numbered after the states.
 */
final class StateLabels {
  /** The chance of a move between states that the labels never show. */
  private static final double UNSEEN_MOVE = 1e-9;

  private final BoutPhases phases;
  private final double rateHz;
  private final int labelCount;
  private final List<List<Integer>> choices;
  private final List<Segment> segments;
  private final int[] used;

  /** Takes the phases that a trained network has as states, or null for those that occur. */
  StateLabels(Training training, BoutPhases phases, RestLabels rest, int @Nullable [] trained) {
    this.phases = phases;
    rateHz = training.schema().rateHz();
    labelCount = training.schema().labels().size();
    List<Integer> atRest = rest.indexes(training.schema());
    choices =
        Stream.concat(
                training.segments().stream()
                    .flatMap(segment -> segment.choices().stream())
                    .map(Segment.Choice::labels),
                Stream.of(atRest))
            .filter(labels -> labels.size() > 1)
            .distinct()
            .toList();
    segments =
        training.segments().stream()
            .map(this::withChoices)
            .map(segment -> withRest(segment, atRest, training.schema()))
            .toList();
    used =
        trained != null
            ? trained
            : segments.stream()
                .flatMapToInt(segment -> Arrays.stream(phases.states(segment, rateHz)).distinct())
                .filter(phase -> phase != Segment.UNLABELLED && phase < labelCount * phases.count())
                .distinct()
                .sorted()
                .toArray();
  }

  /** The segments with their activities as labels, and each choice as a label after those. */
  List<Segment> segments() {
    return segments;
  }

  /** The phase that each state stands for, as {@link BoutPhases} numbers them. */
  int[] phases() {
    return used;
  }

  int stateCount() {
    return used.length;
  }

  int choiceCount() {
    return choices.size();
  }

  int activityOf(int state) {
    return used[state] / phases.count();
  }

  /** Whether a state is the target itself, or one that the target's choice allows. */
  boolean allows(int target, int state) {
    return target < used.length
        ? target == state
        : choices.get(target - used.length).contains(activityOf(state));
  }

  /** One of {@link #segments}, or bouts cut from them, with each sample labelled by its target. */
  Segment targets(Segment segment) {
    int[] targets = phases.states(segment, rateHz);
    int phase = Segment.UNLABELLED;
    int target = Segment.UNLABELLED;
    for (int row = 0; row < targets.length; row++) {
      if (targets[row] != phase) {
        phase = targets[row];
        int choice = segment.labels()[row] - labelCount;
        target =
            choice >= 0
                ? used.length + choice
                : Math.max(Segment.UNLABELLED, Arrays.binarySearch(used, phase));
      }
      targets[row] = target;
    }
    return new Segment(segment.stream(), segment.frames(), targets);
  }

  /** The HMM whose moves are counted from hop to hop. */
  StateGraph graph(int hopSamples) {
    List<int[]> sequences = new ArrayList<>();
    for (Segment segment : segments) {
      int[] targets = targets(segment).labels();
      sequences.add(
          IntStream.rangeClosed(1, targets.length / hopSamples)
              .map(hop -> targets[hop * hopSamples - 1])
              .map(target -> target < used.length ? target : Segment.UNLABELLED)
              .toArray());
    }
    StateGraph counted =
        StateGraph.count(
            IntStream.range(0, used.length).map(this::activityOf).toArray(),
            Arrays.stream(used).mapToObj(phases::unit).toList(),
            sequences,
            UNSEEN_MOVE);
    double[] moves =
        Arrays.stream(counted.transitions()).map(chance -> Math.max(chance, UNSEEN_MOVE)).toArray();

    return new StateGraph(
        counted.labels(), counted.units(), counted.initial(), moves, counted.logPriors());
  }

  private Segment withRest(Segment segment, List<Integer> atRest, Schema schema) {
    if (atRest.isEmpty()) {
      return segment;
    }
    int rest = atRest.size() == 1 ? atRest.get(0) : labelCount + choices.indexOf(atRest);
    boolean[] resting = RestLabels.resting(segment.frames(), schema);
    int[] labels = segment.labels().clone();
    for (Segment.Run run : segment.runs()) {
      for (int row = run.from(); row < run.to() && !atRest.contains(run.label()); row++) {
        labels[row] = resting[row] ? rest : run.label();
      }
    }
    return new Segment(segment.stream(), segment.frames(), labels);
  }

  private Segment withChoices(Segment segment) {
    if (segment.choices().isEmpty()) {
      return segment;
    }
    int[] labels = segment.labels().clone();
    for (Segment.Choice choice : segment.choices()) {
      Arrays.fill(
          labels, choice.from(), choice.to(), labelCount + choices.indexOf(choice.labels()));
    }
    return new Segment(segment.stream(), segment.frames(), labels);
  }
}
