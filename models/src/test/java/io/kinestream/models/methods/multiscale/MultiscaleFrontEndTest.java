package io.kinestream.models.methods.multiscale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.models.StreamId;
import io.kinestream.models.methods.common.Augmentation;
import io.kinestream.models.methods.common.SensorLayout;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.FrontEnd;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Quaternion;
import org.junit.jupiter.api.Test;

class MultiscaleFrontEndTest {
  private static final double RATE_HZ = 50;
  private static final List<String> PHONE =
      List.of("acc_x", "acc_y", "acc_z", "gyro_x", "gyro_y", "gyro_z");

  @Test
  void windowsDoNotDependOnHowSamplesAreDivided() {
    Segment segment = restless(PHONE.size());
    FrontEnd frontEnd = fitted(PHONE, segment);
    Frames whole = frontEnd.windows(segment).frames();
    StageState state = frontEnd.start();
    Frames.Builder pieces = new Frames.Builder(frontEnd.width(), 1);
    Random random = new Random(3);
    int from = 0;
    while (from < segment.labels().length) {
      int to = Math.min(segment.labels().length, from + random.nextInt(1, 13));
      Frames all = segment.frames();
      float[] values = Arrays.copyOfRange(all.values(), from * 6, to * 6);
      state = state.copy();
      frontEnd.push(
          state,
          new Frames(
              6, to - from, Arrays.copyOfRange(all.timesMicros(), from, to), all.quality(), values),
          pieces);
      from = to;
    }
    assertThat(whole.count()).isEqualTo(200);
    assertThat(features(pieces.build())).isEqualTo(features(whole));
  }

  @Test
  void theUnitsOfTheSensorsDoNotMatter() {
    Segment plain = restless(6);
    Segment raw =
        segment(
            1000,
            6,
            (row, column) -> plain.frames().value(row, column) * (column < 3 ? 16384.0 : 57.3));
    assertThat(features(fitted(PHONE, raw).windows(raw).frames()))
        .containsExactly(features(fitted(PHONE, plain).windows(plain).frames()), within(0.01f));
  }

  @Test
  void theWayTheWearerFacesDoesNotMatter() {
    List<String> channels = List.of("quat_1", "quat_2", "quat_3", "quat_4", "attitude.yaw");
    FrontEnd frontEnd = fitted(channels, nodding(0));
    float[] north = features(frontEnd.windows(nodding(0)).frames());
    assertThat(features(frontEnd.windows(nodding(2)).frames()))
        .containsExactly(north, within(0.01f));
    Segment still = segment(500, 5, (row, column) -> column == 0 ? 1 : 0);
    assertThat(features(frontEnd.windows(still).frames())).isNotEqualTo(north);
  }

  @Test
  void aLiftRideIsRememberedBetweenItsPushes() {
    FrontEnd frontEnd = fitted(PHONE, restless(6));
    assertThat(velocityDuringRide(frontEnd, 0.08)).isGreaterThan(2);
    assertThat(velocityDuringRide(frontEnd, -0.08)).isLessThan(-2);
    assertThat(velocityDuringRide(frontEnd, 0)).isCloseTo(0, within(1e-3f));
  }

  @Test
  void featuresStayFiniteOnZerosAndOnHugeValues() {
    Segment wild =
        segment(
            1000,
            6,
            (row, column) -> row / 200 % 2 == 0 ? 0 : (row % 3 - 1) * (double) Float.MAX_VALUE);
    float[] features = features(fitted(PHONE, restless(6)).windows(wild).frames());
    assertThat(IntStream.range(0, features.length).filter(i -> !Float.isFinite(features[i])))
        .isEmpty();
  }

  @Test
  void eachGyroscopeTakesGravityFromItsOwnLimbAndTheStateIsSmall() {
    List<String> channels = new ArrayList<>();
    for (String kind : List.of("acc", "gyro")) {
      for (String place : List.of("rf", "rs", "rt", "lf", "ls", "lt")) {
        List.of("x", "y", "z").forEach(axis -> channels.add(kind + "_" + place + "_" + axis));
      }
    }
    channels.addAll(List.of("EMG_r", "EMG_l"));
    Segment segment = restless(channels.size());
    assertThat(SensorLayout.find(training(channels, segment)).gravitySource())
        .containsExactly(0, 1, 2, 3, 4, 5, 0, 1, 2, 3, 4, 5);
    assertThat(fitted(channels, segment).start().bytes()).isLessThan(10_000);
  }

  @Test
  void augmentationTurnsTheSensorsOfOneCaseTogether() {
    // The gyroscope spins about the accelerometer's axis, and must still do so once both are
    // turned.
    Segment segment =
        segment(100, 6, (row, column) -> column == 2 ? 1 : column == 5 ? row % 2 * 2 - 1 : 0);
    Frames varied =
        new Augmentation(30, 0, 0)
            .vary(
                segment,
                0,
                100,
                SensorLayout.find(training(PHONE, segment)),
                RATE_HZ,
                new SplittableRandom(1))
            .frames();
    float[] sample = Arrays.copyOfRange(varied.values(), 6, 12);
    assertThat(sample[2]).isLessThan(0.999f);
    assertThat(DerivedSignals.length(sample[0], sample[1], sample[2])).isCloseTo(1, within(1e-5f));
    assertThat(Arrays.copyOfRange(sample, 3, 6))
        .containsExactly(Arrays.copyOf(sample, 3), within(1e-5f));
  }

  /** The slowest velocity, 5 s after a push of 2 s. */
  private static float velocityDuringRide(FrontEnd frontEnd, double push) {
    Segment ride =
        segment(
            600,
            6,
            (row, column) -> column != 2 ? 0 : row >= 250 && row < 350 ? 1.03 + push : 1.03);
    Frames windows = frontEnd.windows(ride).frames();
    return windows.value(windows.count() - 1, windows.width() - 1);
  }

  private static Segment nodding(double heading) {
    Quaternion facing = new Quaternion(Math.cos(heading / 2), 0, 0, Math.sin(heading / 2));
    return segment(
        500,
        5,
        (row, column) -> {
          double half = 0.3 * Math.sin(row / 5.0);
          Quaternion q = facing.multiply(new Quaternion(Math.cos(half), Math.sin(half), 0, 0));
          return new double[] {q.getQ0(), q.getQ1(), q.getQ2(), q.getQ3(), heading}[column];
        });
  }

  private static Segment restless(int width) {
    Random random = new Random(1);
    return segment(
        1000,
        width,
        (row, column) ->
            (column % 3 == 2 ? 1 : 0)
                + 0.2 * random.nextGaussian()
                + 0.2 * Math.sin(row / 4.0 + column));
  }

  private static Segment segment(int rows, int width, ToDoubleBiFunction<Integer, Integer> value) {
    Frames.Builder samples = new Frames.Builder(width, rows);
    for (int row = 0; row < rows; row++) {
      int offset = samples.add(Math.round(row * 1e6 / RATE_HZ), 0);
      for (int column = 0; column < width; column++) {
        samples.values()[offset + column] = (float) value.applyAsDouble(row, column);
      }
    }
    return new Segment(new StreamId("s", ""), samples.build(), new int[rows]);
  }

  private static Training training(List<String> channels, Segment segment) {
    return new Training(
        List.of(segment),
        new Stages(new Schema(channels, RATE_HZ, List.of("a")), Map.of()),
        1,
        Progress.SILENT);
  }

  private static FrontEnd fitted(List<String> channels, Segment segment) {
    MultiscalePlan plan =
        new MultiscalePlan(
            new Settings(
                "", com.fasterxml.jackson.databind.node.JsonNodeFactory.instance.objectNode()));
    Training training = training(channels, segment);
    return plan.load(training.stages(), plan.fit(training));
  }

  private static float[] features(Frames windows) {
    return Arrays.copyOf(windows.values(), windows.count() * windows.width());
  }
}
