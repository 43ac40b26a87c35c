package io.kinestream.models.methods.common;

import io.kinestream.models.math.hmm.FeatureSequence;
import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.signal.Sensor;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.Training;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.RotationConvention;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * Adds copies of the training data in which the devices sit differently. Gaussians fitted to a few
 * wearers are narrow in just the directions in which the next wearer differs.
 *
 * <p>{@link Augmentation} serves networks: it draws afresh for each epoch, changes the tempo too,
 * and keeps a gyroscope's bias. Baum-Welch needs the same copies in each iteration, with whole
 * bouts on their own clock. The two also draw from different generators, so merging them would
 * change the model that a seed gives.
 *
 * @param degrees the deviation of the turn about each axis
 */
public record Remounting(int copies, double degrees) {
  /** Recordings are few and long, so each piece of about this length is turned on its own. */
  private static final double PIECE_SECONDS = 15;

  /** The deviation of the logarithm of a factor on each gyroscope. */
  private static final double GAIN_SPREAD = 0.3;

  public static Remounting of(Settings settings, double defaultDegrees) {
    return new Remounting(
        settings.integer("remounted_copies", 2, 0, 20),
        settings.number("remounting_degrees", defaultDegrees, 0, 180));
  }

  /** Gives a consumer each training segment, and copies of pieces of it that hold whole bouts. */
  public void forEach(Training training, Consumer<Segment> consumer) {
    List<Sensor> triads = Sensor.triads(training.schema().channels());
    Random random = new Random(training.seed());
    int least = training.schema().samplesIn(PIECE_SECONDS);
    for (Segment segment : training.segments()) {
      consumer.accept(segment);
      List<Segment.Run> runs = triads.isEmpty() ? List.of() : segment.runs();
      int from = 0;
      for (int i = 0; i < runs.size(); i++) {
        int to = runs.get(i).to();
        if (to - from >= least || i == runs.size() - 1) {
          for (int copy = 0; copy < copies; copy++) {
            consumer.accept(remounted(segment, from, to, triads, random));
          }
          from = to;
        }
      }
    }
  }

  private Segment remounted(Segment segment, int from, int to, List<Sensor> triads, Random random) {
    Frames samples = segment.frames();
    float[] values = FeatureSequence.of(samples, from, to).values();
    Map<String, Rotation> byPlace = new HashMap<>();
    double[] vector = new double[3];
    for (Sensor sensor : triads) {
      Rotation turn =
          byPlace.computeIfAbsent(
              sensor.first().side() + sensor.first().place(), place -> turn(random));
      double gain =
          sensor.kind() == Channel.Kind.GYROSCOPE
              ? Math.exp(GAIN_SPREAD * random.nextGaussian())
              : 1;
      int[] columns = sensor.columns();
      for (int at = 0; at < values.length; at += samples.width()) {
        for (int axis = 0; axis < 3; axis++) {
          vector[axis] = gain * values[at + columns[axis]];
        }
        turn.applyTo(vector, vector);
        for (int axis = 0; axis < 3; axis++) {
          values[at + columns[axis]] = (float) vector[axis];
        }
      }
    }
    Frames turned =
        new Frames(
            samples.width(),
            to - from,
            Arrays.copyOfRange(samples.timesMicros(), from, to),
            new short[to - from],
            values);
    return new Segment(segment.stream(), turned, Arrays.copyOfRange(segment.labels(), from, to));
  }

  private Rotation turn(Random random) {
    Vector3D axis =
        new Vector3D(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
    return new Rotation(
        axis, Math.toRadians(degrees) * axis.getNorm(), RotationConvention.VECTOR_OPERATOR);
  }
}
