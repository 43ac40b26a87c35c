package io.kinestream.models.methods.motionunits;

import io.kinestream.models.InputException;
import io.kinestream.models.math.hmm.BaumWelch;
import io.kinestream.models.math.hmm.FeatureSequence;
import io.kinestream.models.math.hmm.Hmm;
import io.kinestream.models.math.hmm.HmmSet;
import io.kinestream.models.methods.common.Remounting;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.Stage;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The settings and the training of the scorer {@code units}. */
final class UnitPlan implements StagePlan {
  private final Topology topology;
  private final int gaussians;
  private final int iterations;
  private final int dimensions;
  private final double varianceFloor;
  private final double limitSeconds;
  private final Remounting copies;

  /** A bout's windows and the first guess at their states. */
  private record Bout(FeatureSequence windows, int[] path) {}

  UnitPlan(Settings settings) {
    topology = Topology.of(settings);
    gaussians = settings.integer("gaussians", 7, 1, 256);
    iterations = settings.integer("iterations", 3, 1, 1000);
    dimensions = settings.integer("lda", 20, 0, 1024);
    varianceFloor = settings.number("variance_floor", 0.2, 1e-6, 1);
    limitSeconds = settings.seconds("limit_per_activity", "60min");
    copies = Remounting.of(settings, 20);
  }

  /** Reads the user's dictionary, so that a mistake in it is found before any training. */
  @Override
  public void check(Schema schema) {
    topology.chains(schema.labels(), Progress.SILENT);
  }

  @Override
  public Weights fit(Training training) {
    List<ActivityChain> chains = topology.chains(training.schema().labels(), training.progress());

    List<List<Bout>> bouts = bouts(training, chains);
    List<Hmm> models = chains.stream().map(ActivityChain::hmm).toList();
    List<List<FeatureSequence>> sequences = each(bouts, Bout::windows);
    List<List<int[]>> paths = each(bouts, Bout::path);
    int width = training.stages().frontEnd().width();
    Discriminants reduction = null;
    if (dimensions > 0) {
      BaumWelch first = new BaumWelch(sequences, width, varianceFloor);
      HmmSet rough =
          first
              .train(first.start(models, paths), 1, iterations, training.progress(), "Aligning")
              .set();
      paths = align(rough, sequences);
      reduction =
          Discriminants.fit(
              sequences.stream().flatMap(List::stream).toList(),
              mixturesOf(models, paths),
              dimensions);
      sequences = each(sequences, reduction::project);
      width = reduction.outputs();
    }
    BaumWelch trainer = new BaumWelch(sequences, width, varianceFloor);
    BaumWelch.Step last =
        trainer.train(
            trainer.start(models, paths),
            gaussians,
            iterations,
            training.progress(),
            "Training units");
    List<ActivityChain> trained =
        IntStream.range(0, chains.size())
            .mapToObj(
                a ->
                    chains
                        .get(a)
                        .trained(
                            last.set().models().get(a),
                            last.visits().get(a),
                            last.endings().get(a)))
            .toList();
    return new UnitScorer(
            trained,
            follows(training.segments(), chains.size()),
            reduction,
            last.set().mixtures(),
            training.stages().frontEnd().width())
        .weights();
  }

  @Override
  public Stage load(Stages earlier, Weights weights) {
    return UnitScorer.of(weights, earlier.schema().labels().size(), earlier.frontEnd().width());
  }

  /** Each activity's bouts; a random choice of them if they last longer than the limit. */
  private List<List<Bout>> bouts(Training training, List<ActivityChain> chains) {
    FlatStart start = new FlatStart(training, chains);
    List<List<Bout>> bouts =
        Stream.<List<Bout>>generate(ArrayList::new).limit(chains.size()).toList();
    copies.forEach(
        training,
        samples -> {
          Segment windows = training.stages().frontEnd().windows(samples);
          Frames frames = windows.frames();
          double[] reference = start.reference(samples.frames(), frames);
          for (Segment.Run run : windows.runs()) {
            bouts
                .get(run.label())
                .add(
                    new Bout(
                        FeatureSequence.of(frames, run.from(), run.to()),
                        start.path(chains.get(run.label()), reference, run)));
          }
        });
    if (bouts.stream().allMatch(List::isEmpty)) {
      throw new InputException(
          "No labelled stretch lasts as long as front_end.hop, so there is nothing to train on.");
    }
    Random random = new Random(training.seed());
    double limitRows = limitSeconds / training.stages().frontEnd().hopSeconds();
    for (List<Bout> own : bouts) {
      Collections.shuffle(own, random);
      int kept = 0;
      for (long rows = 0; kept < own.size() && rows <= limitRows; kept++) {
        rows += own.get(kept).windows().count();
      }
      own.subList(kept, own.size()).clear();
    }
    return bouts;
  }

  private static List<List<int[]>> align(HmmSet set, List<List<FeatureSequence>> sequences) {
    return IntStream.range(0, sequences.size())
        .mapToObj(
            a ->
                sequences.get(a).stream()
                    .map(rows -> set.models().get(a).align(set.mixtures(), rows))
                    .toList())
        .toList();
  }

  private static List<int[]> mixturesOf(List<Hmm> models, List<List<int[]>> paths) {
    List<int[]> classes = new ArrayList<>();
    for (int a = 0; a < models.size(); a++) {
      int[] mixtures = models.get(a).mixtures();
      paths
          .get(a)
          .forEach(
              path -> classes.add(Arrays.stream(path).map(state -> mixtures[state]).toArray()));
    }
    return classes;
  }

  /** How often each activity followed each other one, within a recording. */
  private static double[] follows(List<Segment> segments, int activities) {
    double[] counts = new double[activities * activities];
    for (Segment segment : segments) {
      List<Segment.Run> runs = segment.runs();
      for (int i = 1; i < runs.size(); i++) {
        counts[runs.get(i - 1).label() * activities + runs.get(i).label()]++;
      }
    }
    return counts;
  }

  private static <A, B> List<List<B>> each(List<List<A>> lists, Function<A, B> change) {
    return lists.stream().map(list -> list.stream().map(change).toList()).toList();
  }
}
