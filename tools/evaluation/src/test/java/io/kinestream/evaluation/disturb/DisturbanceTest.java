package io.kinestream.evaluation.disturb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.evaluation.metrics.Truth;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Quaternion;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;

class DisturbanceTest {
  private static final StreamId STREAM = new StreamId("s", "a");
  private static final List<String> IMU =
      List.of("acc_x", "acc_y", "acc_z", "gyro_x", "gyro_y", "gyro_z");

  @Test
  void turningIsOneUniformRotationOfTheWholeDevice() {
    List<String> channels = new ArrayList<>(IMU);
    channels.addAll(List.of("quat_w", "quat_x", "quat_y", "quat_z"));
    Packet level = new Packet(STREAM, 0, 50, channels, new float[] {0, 0, 1, 2, 0, 0, 1, 0, 0, 0});
    DescriptiveStatistics heights = new DescriptiveStatistics();
    for (int seed = 0; seed < 500; seed++) {
      float[] v = disturbed(Disturbance.TURNED, level, seed);
      Vector3D acc = new Vector3D(v[0], v[1], v[2]);
      Vector3D gyro = new Vector3D(v[3], v[4], v[5]);
      assertThat(new double[] {acc.getNorm(), gyro.getNorm(), acc.dotProduct(gyro)})
          .containsExactly(new double[] {1, 2, 0}, within(1e-5));
      Quaternion toWorld = new Quaternion(v[6], v[7], v[8], v[9]);
      assertThat(
              toWorld
                  .multiply(new Quaternion(acc.toArray()))
                  .multiply(toWorld.getConjugate())
                  .getQ3())
          .isCloseTo(1, within(1e-5));
      heights.addValue(v[2]);
    }
    // On a sphere, height is uniform from -1 to 1.
    assertThat(heights.getMean()).isCloseTo(0, within(0.08));
    assertThat(heights.getVariance()).isCloseTo(1 / 3.0, within(0.05));
  }

  @Test
  void miscalibrationIsInTheRecordingsUnits() {
    Packet resting =
        new Packet(STREAM, 0, 50, IMU, new float[] {0, 0, 1000, 0, 0, 0})
            .withUnits(Map.of("gyro_x", "deg/s"));
    List<float[]> draws =
        IntStream.range(0, 500)
            .mapToObj(seed -> disturbed(Disturbance.MISCALIBRATED, resting, seed))
            .toList();
    Map.of(0, 40.0, 2, Math.hypot(40, 20), 3, Math.toDegrees(0.02), 4, 0.02)
        .forEach(
            (column, deviation) ->
                assertThat(
                        new DescriptiveStatistics(
                                draws.stream().mapToDouble(values -> values[column]).toArray())
                            .getStandardDeviation())
                    .isCloseTo(deviation, within(0.12 * deviation)));
  }

  @Test
  void aLostGyroscopeLeavesTheAccelerometer() {
    assertThat(
            disturbed(
                Disturbance.NO_GYRO,
                new Packet(STREAM, 0, 50, IMU, new float[] {1, 2, 3, 4, 5, 6}),
                1))
        .containsExactly(1, 2, 3, Float.NaN, Float.NaN, Float.NaN);
  }

  @Test
  void shufflingKeepsEachSteadySampleWithItsLabelAndLeavesNoGap() {
    List<String> names = List.of("a", "", "b", "b_to_c", "c", "d", "e");
    float[] values = new float[59 * names.size()];
    LabelTrack.Builder track = new LabelTrack.Builder();
    for (int row = 0; row < values.length; row++) {
      values[row] = row / 59;
      track.mark(Math.round(row * 1e6 / 59), names.get(row / 59));
    }
    Packet whole = new Packet(STREAM, 0, 59, List.of("x"), values);
    List<Packet> packets = List.of(whole.slice(0, 140), whole.slice(140, values.length));
    List<Packet> joined = new ArrayList<>();
    LabelTrack labels =
        Disturbance.SHUFFLED
            .apply(
                Recording.of(STREAM, packets, track.build()),
                Truth.of(packets, track.build()),
                new SplittableRandom(1))
            .read(joined::add);

    int rows = 0;
    for (Packet packet : joined) {
      for (int row = 0; row < packet.rows(); row++) {
        assertThat(labels.ofSample(packet.timeOf(row), 59))
            .isEqualTo(names.get((int) packet.values()[row]));
        assertThat(packet.timeOf(row)).isCloseTo(Math.round(rows++ * 1e6 / 59), within(10L));
      }
    }
    assertThat(rows).isEqualTo(5 * 59);
    assertThat(labels.marks().stream().map(LabelTrack.Mark::label).toList())
        .containsExactlyInAnyOrder("a", "b", "c", "d", "e")
        .isNotEqualTo(List.of("a", "b", "c", "d", "e"));
  }

  private static float[] disturbed(Disturbance disturbance, Packet packet, int seed) {
    List<Packet> packets = new ArrayList<>();
    disturbance
        .apply(
            Recording.of(STREAM, List.of(packet), LabelTrack.NONE),
            Truth.of(List.of(packet), LabelTrack.NONE),
            new SplittableRandom(seed))
        .read(packets::add);
    return packets.get(0).values();
  }
}
