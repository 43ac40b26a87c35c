package io.kinestream.dashboard;

import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.train.Trainer;
import io.kinestream.models.train.TrainingSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;
import org.apache.commons.math3.analysis.polynomials.PolynomialSplineFunction;

/**
 * A simulated wearer of two shank gyroscopes, who walks for twelve seconds and climbs for eight.
 */
final class Walker {
  static final List<String> CHANNELS =
      List.of("right_shank_gyro_y", "left_shank_gyro_y", "waist_acc_z");
  private static final int RATE_HZ = 50;

  /** The turning points of a shank's angular velocity in a stride of one second. */
  private static final PolynomialSplineFunction STRIDE =
      new LinearInterpolator()
          .interpolate(
              new double[] {-0.2, 0.06, 0.25, 0.54, 0.8, 1.06},
              new double[] {-1, 0.4, 0.15, 0.6, -1, 0.4});

  private Walker() {}

  private static int label(int row) {
    return row / RATE_HZ % 20 < 12 ? 0 : 1;
  }

  static Packet packet(String subject, long startMicros, int seconds) {
    Random random = new Random(subject.hashCode());
    float[] values = new float[seconds * RATE_HZ * 3];
    for (int row = 0; row < seconds * RATE_HZ; row++) {
      double time = (double) row / RATE_HZ;
      values[3 * row] = (float) STRIDE.value(time % 1);
      values[3 * row + 1] = (float) STRIDE.value((time + 0.5) % 1);
      values[3 * row + 2] = (float) (1 + 4 * label(row) + 0.1 * random.nextGaussian());
    }
    return new Packet(new StreamId(subject, "a"), startMicros, RATE_HZ, CHANNELS, values);
  }

  /** Writes a small model that gives all three kinds of result. */
  static Path train(Path file) {
    List<Segment> segments = new ArrayList<>();
    for (String subject : List.of("t1", "t2", "t3")) {
      Packet packet = packet(subject, 0, 60);
      Frames samples =
          new Frames(
              3,
              packet.rows(),
              IntStream.range(0, packet.rows()).mapToLong(packet::timeOf).toArray(),
              new short[packet.rows()],
              packet.values());
      segments.add(
          new Segment(
              packet.stream(),
              samples,
              IntStream.range(0, packet.rows()).map(Walker::label).toArray()));
    }
    TrainingSet data =
        new TrainingSet(new Schema(CHANNELS, RATE_HZ, List.of("walk", "stairs")), segments);
    Recipe recipe = Recipes.load("lda").with("scorer.epochs=4", "scorer.hidden=16");
    ModelFile.write(new Trainer(1, Progress.SILENT).train(data, recipe, null), file);
    return file;
  }
}
