package io.kinestream.models.methods.windowhmm;

import io.kinestream.models.math.hmm.BaumWelch;
import io.kinestream.models.math.hmm.FeatureSequence;
import io.kinestream.models.math.hmm.Hmm;
import io.kinestream.models.math.hmm.HmmSet;
import io.kinestream.models.math.hmm.Mixtures;
import io.kinestream.models.methods.common.FrameFrontEnd;
import io.kinestream.models.methods.common.Remounting;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.FrontEnd;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The settings and the training of the scorer {@code class-hmms}. */
final class ClassHmmPlan implements StagePlan {
  private static final int LEAST_IDLE_WINDOWS = 30;
  private static final double QUIETEST_IDLE_STATE = 0.05;
  private static final int POSTURE_ITERATIONS = 4;
  private static final double POSTURE_VARIANCE_FLOOR = 0.02;

  private final int states;
  private final int iterations;
  private final double windowSeconds;
  private final double limitSeconds;
  private final double varianceFloor;
  private final boolean observesValues;
  private final boolean idle;
  private final double idleLevel;
  private final int postureGaussians;
  private final Remounting copies;

  ClassHmmPlan(Settings settings) {
    states = settings.integer("states", 14, 1, 64);
    iterations = settings.integer("iterations", 12, 1, 1000);
    windowSeconds = settings.seconds("training_window", "300ms");
    limitSeconds = settings.seconds("limit_per_activity", "5min");
    varianceFloor = settings.number("variance_floor", 0.001, 1e-6, 1);
    observesValues = settings.choice("observes", "differences", "all").equals("all");
    idle = settings.flag("idle", true);
    idleLevel = settings.number("idle_level", 0.12, 0.001, 1);
    postureGaussians = settings.integer("posture_gaussians", 2, 1, 64);
    copies = Remounting.of(settings, 10);
  }

  @Override
  public Weights fit(Training training) {
    FrontEnd frontEnd = training.stages().frontEnd();
    int moving = motionWidth(frontEnd);
    int observed = observedWidth(frontEnd);
    int labels = training.schema().labels().size();
    Random random = new Random(training.seed());
    List<List<FeatureSequence>> windows = windows(training, random);
    List<List<FeatureSequence>> motions =
        windows.stream().map(own -> columns(own, 0, observed)).toList();
    List<Hmm> models =
        IntStream.range(0, motions.size())
            .mapToObj(m -> Hmm.fullyConnected(m * states, states))
            .toList();
    BaumWelch trainer = new BaumWelch(motions, observed, varianceFloor);
    HmmSet start =
        trainer.start(models, motions.stream().map(own -> seededPaths(own, random)).toList());
    HmmSet set = trainer.train(start, 1, iterations, training.progress(), "Training HMMs").set();
    if (idle && windows.get(labels).isEmpty()) {
      set = withAssumedIdle(set, moving);
    }
    int[] still =
        IntStream.range(0, idle ? labels : 0)
            .filter(
                a ->
                    2 * windows.get(a).stream().filter(rows -> isStill(rows, moving)).count()
                        > windows.get(a).size())
            .toArray();
    Mixtures postures = null;
    if (still.length > 0 && observed < frontEnd.width()) {
      postures =
          postures(
              Arrays.stream(still)
                  .mapToObj(a -> columns(windows.get(a), moving, frontEnd.width()))
                  .toList(),
              training.progress());
    }
    return ClassHmms.weights(set, still, postures);
  }

  @Override
  public Stage load(Stages earlier, Weights weights) {
    FrontEnd frontEnd = earlier.frontEnd();
    return new ClassHmms(
        weights,
        earlier.schema().labels().size(),
        idle,
        states,
        observedWidth(frontEnd),
        frontEnd.width());
  }

  /** The leading features that the HMMs see. */
  private int observedWidth(FrontEnd frontEnd) {
    return observesValues ? frontEnd.width() : motionWidth(frontEnd);
  }

  /** The leading features that tell stillness: the differences, if the front end has any. */
  private static int motionWidth(FrontEnd frontEnd) {
    return frontEnd instanceof FrameFrontEnd frames && frames.differences() > 0
        ? frames.differences()
        : frontEnd.width();
  }

  /** A random choice of windows for each activity, and then of still ones whatever their label. */
  private List<List<FeatureSequence>> windows(Training training, Random random) {
    FrontEnd frontEnd = training.stages().frontEnd();
    int labels = training.schema().labels().size();
    int length = (int) Math.max(2, Math.round(windowSeconds / frontEnd.hopSeconds()));
    int limit = (int) Math.max(1, limitSeconds / (length * frontEnd.hopSeconds()));
    List<List<FeatureSequence>> windows =
        Stream.<List<FeatureSequence>>generate(ArrayList::new)
            .limit(idle ? labels + 1 : labels)
            .toList();
    copies.forEach(
        training,
        samples -> {
          Segment segment = frontEnd.windows(samples);
          for (Segment.Run run : segment.runs()) {
            for (int from = run.from(); from < run.to(); from += length) {
              windows
                  .get(run.label())
                  .add(
                      FeatureSequence.of(
                          segment.frames(), from, Math.min(run.to(), from + length)));
            }
          }
          for (int to = length; idle && to <= segment.frames().count(); to += length) {
            FeatureSequence window = FeatureSequence.of(segment.frames(), to - length, to);
            if (isStill(window, motionWidth(frontEnd))) {
              windows.get(labels).add(window);
            }
          }
        });
    if (idle && windows.get(labels).size() < LEAST_IDLE_WINDOWS) {
      windows.get(labels).clear();
    }
    for (List<FeatureSequence> own : windows) {
      Collections.shuffle(own, random);
      own.subList(Math.min(limit, own.size()), own.size()).clear();
    }
    return windows;
  }

  private boolean isStill(FeatureSequence window, int moving) {
    double sum = 0;
    for (int row = 0; row < window.count(); row++) {
      for (int d = 0; d < moving; d++) {
        sum += Math.abs(window.values()[row * window.width() + d]);
      }
    }
    return sum < idleLevel * window.count() * moving;
  }

  /** Draws a frame for each state, and gives every frame to the nearest of them. */
  private List<int[]> seededPaths(List<FeatureSequence> windows, Random random) {
    if (windows.isEmpty()) {
      return List.of();
    }
    float[] unit = new float[windows.get(0).width()];
    Arrays.fill(unit, 1);
    List<List<Mixtures.Gaussian>> seeds = new ArrayList<>();
    for (int s = 0; s < states; s++) {
      FeatureSequence window = windows.get(random.nextInt(windows.size()));
      seeds.add(
          List.of(new Mixtures.Gaussian(1, window.row(random.nextInt(window.count())), unit)));
    }
    Mixtures nearness = new Mixtures(seeds);
    return windows.stream().map(window -> nearest(nearness.score(window))).toList();
  }

  private int[] nearest(float[] scores) {
    int[] path = new int[scores.length / states];
    for (int row = 0; row < path.length; row++) {
      for (int s = 1; s < states; s++) {
        path[row] = scores[row * states + s] > scores[row * states + path[row]] ? s : path[row];
      }
    }
    return path;
  }

  /**
   * With no stillness to learn from, idle is noise around zero at several levels up to the limit,
   * in any posture.
   */
  private HmmSet withAssumedIdle(HmmSet set, int moving) {
    Mixtures trained = set.mixtures();
    List<List<Mixtures.Gaussian>> all = new ArrayList<>();
    IntStream.range(0, trained.size() - states).forEach(m -> all.add(trained.get(m)));
    // A channel that never moved has the same narrow Gaussian in every state, and must keep it.
    float[] widest = new float[trained.width()];
    for (List<Mixtures.Gaussian> state : all) {
      float[] mean = state.get(0).mean();
      for (int d = 0; d < widest.length; d++) {
        float offset = d < moving ? 0 : mean[d] * mean[d];
        widest[d] = Math.max(widest[d], state.get(0).variance()[d] + offset);
      }
    }
    for (int s = 0; s < states; s++) {
      double deviation = idleLevel * Math.pow(QUIETEST_IDLE_STATE, (double) s / states);
      float[] variance = new float[widest.length];
      for (int d = 0; d < widest.length; d++) {
        variance[d] = d < moving ? (float) Math.min(widest[d], deviation * deviation) : widest[d];
      }
      all.add(List.of(new Mixtures.Gaussian(1, new float[widest.length], variance)));
    }
    return new HmmSet(set.models(), new Mixtures(all));
  }

  private Mixtures postures(List<List<FeatureSequence>> values, Progress progress) {
    BaumWelch trainer = new BaumWelch(values, values.get(0).get(0).width(), POSTURE_VARIANCE_FLOOR);
    HmmSet start =
        trainer.start(
            IntStream.range(0, values.size()).mapToObj(m -> Hmm.fullyConnected(m, 1)).toList(),
            values.stream()
                .map(own -> own.stream().map(rows -> new int[rows.count()]).toList())
                .toList());
    return trainer
        .train(start, postureGaussians, POSTURE_ITERATIONS, progress, "Training postures")
        .set()
        .mixtures();
  }

  private static List<FeatureSequence> columns(List<FeatureSequence> windows, int from, int to) {
    return windows.stream().map(rows -> rows.columns(from, to)).toList();
  }
}
