package io.kinestream.models.methods.common.network;

import io.kinestream.models.spi.Progress;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.random.Well19937c;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.schedule.ISchedule;

/**
 * Trains a {@link StateNetwork} with Adam, at a rate that warms up and then falls to zero. Each
 * example is mixed with another (mixup), which keeps the network unsure between the classes.
 *
 * @param mixup the parameter of the symmetric beta distribution of the shares; 0 mixes nothing
 * @param dropout the chance that a feature is hidden
 */
record NetworkTrainer(int epochs, double learningRate, double mixup, double dropout) {
  private static final int MIN_BATCH = 32;
  private static final int MAX_BATCH = 256;
  private static final int MIN_BATCHES_PER_EPOCH = 48;
  private static final double WARM_UP = 0.05;

  /** The masks of all examples are stretches of one random pattern, this much longer than a row. */
  private static final int MASK_OFFSETS = 1 << 14;

  /** Gives the probabilities that the network should learn for standardised examples. */
  interface Teacher {
    /** Returns a row of probabilities for each example. */
    float[][] targets(EpochExamples examples, MultiLayerNetwork learner);
  }

  /**
   * A teacher who knows nothing but the labels. Where a label leaves a choice, the target is the
   * learner's own opinion among the states allowed, as in expectation-maximisation.
   */
  static Teacher labels(StateLabels labels) {
    int states = labels.stateCount();
    float[][] certain = new float[states][states];
    for (int state = 0; state < states; state++) {
      certain[state][state] = 1;
    }
    return (examples, learner) -> {
      int[] open =
          IntStream.range(0, examples.count())
              .filter(row -> examples.states().get(row) >= states)
              .toArray();
      float[][] opinions =
          StateNetwork.probabilities(
              learner, Arrays.stream(open).mapToObj(examples.windows()::get).toList());
      float[][] targets = new float[examples.count()][];
      Arrays.setAll(
          targets,
          row -> {
            int target = examples.states().get(row);
            return target < states
                ? certain[target]
                : restricted(opinions[Arrays.binarySearch(open, row)], labels, target);
          });
      return targets;
    };
  }

  private static float[] restricted(float[] opinion, StateLabels labels, int target) {
    float total = 0;
    for (int state = 0; state < opinion.length; state++) {
      opinion[state] = labels.allows(target, state) ? opinion[state] + 1e-9f : 0;
      total += opinion[state];
    }
    for (int state = 0; state < opinion.length; state++) {
      opinion[state] /= total;
    }
    return opinion;
  }

  NetworkTrainer slowed(double factor) {
    return new NetworkTrainer(epochs, factor * learningRate, mixup, dropout);
  }

  /** Returns the parameters after training on a fresh draw of standardised examples each epoch. */
  float[] train(
      StateNetwork shape,
      float[] parameters,
      Supplier<EpochExamples> draws,
      Teacher teacher,
      SplittableRandom random,
      Progress progress) {
    MutableRate rate = new MutableRate();
    MultiLayerNetwork network =
        shape.build(parameters, new org.nd4j.linalg.learning.config.Adam(rate));
    Batches batches = new Batches(shape, random);
    for (int epoch = 0; epoch < epochs; epoch++) {
      EpochExamples examples = draws.get();
      float[][] targets = teacher.targets(examples, network);
      int[] order = ExampleSampler.shuffled(examples.count(), random);
      int size = Math.max(MIN_BATCH, Math.min(MAX_BATCH, order.length / MIN_BATCHES_PER_EPOCH));
      int count = (order.length + size - 1) / size;
      double loss = 0;
      for (int batch = 0; batch < count; batch++) {
        double done = (epoch + (batch + 0.5) / count) / epochs;
        rate.set(learningRate * Math.min(done / WARM_UP, 1 - done));
        int[] rows =
            IntStream.range(batch * size, (batch + 1) * size)
                .map(i -> order[i % order.length])
                .toArray();
        loss += batches.fit(network, examples, targets, rows) / count;
      }
      progress.advance("Training", epoch + 1L, epochs);
      progress.curve("loss", epoch + 1, loss);
    }
    float[] learnt = network.params().toFloatVector();
    network.close();
    return learnt;
  }

  /** Assembles batches in arrays that it reuses. */
  private final class Batches {
    private final StateNetwork shape;
    private final SplittableRandom random;
    private final BetaDistribution shares;
    private final float[] masks;
    private float[] inputs = {};

    Batches(StateNetwork shape, SplittableRandom random) {
      this.shape = shape;
      this.random = random;
      shares =
          new BetaDistribution(
              new Well19937c(random.nextLong()), Math.max(mixup, 0.01), Math.max(mixup, 0.01));
      masks = new float[shape.inputs() + MASK_OFFSETS];
      for (int i = 0; i < masks.length; i++) {
        masks[i] = random.nextDouble() < dropout ? 0 : (float) (1 / (1 - dropout));
      }
    }

    double fit(MultiLayerNetwork network, EpochExamples examples, float[][] targets, int[] rows) {
      int width = shape.inputs();
      int states = shape.states();
      if (inputs.length != rows.length * width) {
        inputs = new float[rows.length * width];
      }
      float[] outputs = new float[rows.length * states];
      for (int row = 0; row < rows.length; row++) {
        int other = rows[(row + 1) % rows.length];
        float share = mixup == 0 ? 1 : (float) shares.sample();
        // A vanishing share would only make subnormal numbers, which are slow.
        share = share < 1e-3f ? 0 : share;
        float[] first = examples.windows().get(rows[row]);
        float[] second = examples.windows().get(other);
        int mask = random.nextInt(MASK_OFFSETS);
        for (int i = 0; i < width; i++) {
          inputs[row * width + i] = masks[mask + i] * (share * first[i] + (1 - share) * second[i]);
        }
        for (int state = 0; state < states; state++) {
          outputs[row * states + state] =
              share * targets[rows[row]][state] + (1 - share) * targets[other][state];
        }
      }
      try (INDArray features = Nd4j.create(inputs, new long[] {rows.length, width}, 'c');
          INDArray wanted = Nd4j.create(outputs, new long[] {rows.length, states}, 'c')) {
        network.fit(features, wanted);
        return network.score();
      }
    }
  }

  /** A schedule that the trainer sets, because an epoch's length is not known in advance. */
  private static final class MutableRate implements ISchedule {
    private static final long serialVersionUID = 1;
    private double value;

    void set(double rate) {
      value = rate;
    }

    @Override
    public double valueAt(int iteration, int epoch) {
      return value;
    }

    /** DL4J copies a schedule for each layer, and every copy must follow this one. */
    @Override
    public ISchedule clone() {
      return this;
    }
  }
}
