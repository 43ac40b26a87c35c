package io.kinestream.datasets;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files laid out as phones and wearables write them, and the options that fit them to a model. */
class ExportsTest {
  @TempDir Path folder;

  private Path sensorLogger() throws IOException {
    Path export = folder.resolve("2023-11-14_walk");
    String header = "time,seconds_elapsed,z,y,x";
    Read.write(
        export.resolve("Accelerometer.csv"),
        Read.table(
            header,
            400,
            i ->
                (1_700_000_000_000_000_000L + 10_000_000L * i) + "," + i / 100.0 + ",9.80665,2,1"));
    Read.write(
        export.resolve("Gyroscope.csv"),
        Read.table(
            header,
            200,
            i -> (1_700_000_000_003_000_000L + 20_000_000L * i) + "," + i / 50.0 + ",6,5,4"));
    Read.write(export.resolve("Magnetometer.csv"), "");
    Read.write(export.resolve("Gravity.csv"), header + "\n");
    Read.write(export.resolve("Annotation.csv"), "");
    Read.write(
        export.resolve("Metadata.csv"),
        "version,device name,recording time,platform\n3,Phone,2023-11-14_22-13-20,android\n");
    Read.write(
        export.resolve("Location.csv"),
        Read.table(
            "time,seconds_elapsed,latitude",
            4,
            i -> (1_700_000_000_000_000_000L + 1_000_000_000L * i) + "," + i + ",1.5"));
    return export;
  }

  @Test
  void aFolderOfSensorsIsOneRecording() throws IOException {
    Read read = Read.of(sensorLogger());
    assertThat(read.streams()).containsExactly(new StreamId("2023-11-14_walk", "2023-11-14_walk"));
    assertThat(read.channels())
        .containsExactly("acc_x", "acc_y", "acc_z", "gyro_x", "gyro_y", "gyro_z");
    assertThat(read.rates()).containsExactly(100.0, 50.0);
    assertThat(read.values("acc_x")).hasSize(400).containsOnly(1f);
    assertThat(read.values("gyro_z")).hasSize(200).containsOnly(6f);
    assertThat(read.packets().stream().map(Packet::timeMicros).toList())
        .isSorted()
        .startsWith(1_700_000_000_000_000L, 1_700_000_000_003_000L);
    assertThat(read.notices())
        .containsExactly("No recording was read from Gravity.csv, Location.csv, Magnetometer.csv.");
  }

  @Test
  void filesOfOneRecordingShareTheRestOfTheirName() throws IOException {
    for (String name :
        List.of(
            "p1_squat_Accelerometer_12.500Hz_1.4.4",
            "p1_squat_Gyroscope_25.000Hz_1.4.4",
            "p2_squat_Accelerometer_12.500Hz_1.4.4")) {
      Read.write(
          folder.resolve(name + ".csv"),
          Read.table(
              "epoch (ms),time (01:00),elapsed (s),x-axis (g)",
              9,
              i -> (1_700_000_000_000L + 40 * i) + ",2023-11-14T23:13:20." + i + ",0." + i + ",1"));
    }
    Read read = Read.of(folder, new ReadOptions().subjectPattern("/(p\\d)_"));
    assertThat(read.streams())
        .containsExactly(new StreamId("p1", "p1_squat"), new StreamId("p2", "p2_squat"));
    assertThat(read.channels()).containsExactly("acc_x", "gyro_x");
    assertThat(read.times()).startsWith(1_700_000_000_000_000L, 1_700_000_000_040_000L);
  }

  @Test
  void anXsensCounterMayWrap() throws IOException {
    long start = (1L << 32) - 50_000;
    Read read =
        Read.of(
            Read.write(
                folder.resolve("hip.csv"),
                Read.table(
                    "sep=,\nDeviceTag:,hip\n\nPacketCounter,SampleTimeFine,Acc_X",
                    10,
                    i -> i + "," + (start + 10_000 * i) % (1L << 32) + ",1")));
    assertThat(read.channels()).containsExactly("Acc_X");
    assertThat(read.times()).endsWith(start + 90_000);
    assertThat(read.dataset().unitOf("Acc_X")).isEqualTo("m/s^2");
  }

  @Test
  void mapsAndConverts() throws IOException {
    ReadOptions options =
        new ReadOptions()
            .mappings(List.of("gyro_*=turn_*"))
            .conversions(List.of("acc=g", "turn_x=deg/s", "turn_y=-2"))
            .ignoredColumns(List.of("*_y_nothing", "acc_y"));
    assertThat(Read.refusal(sensorLogger(), options))
        .contains("*_y_nothing matches nothing", "acc_x");
    Read read = Read.of(sensorLogger(), options.ignoredColumns(List.of("acc_y")));
    assertThat(read.channels()).containsExactly("acc_x", "acc_z", "turn_x", "turn_y", "turn_z");
    assertThat(read.values("acc_z")).containsOnly(1f);
    assertThat(read.values("turn_x")).containsOnly((float) Math.toDegrees(4));
    assertThat(read.values("turn_y")).containsOnly(-10f);
    assertThat(read.dataset().unitOf("acc_z")).isEqualTo("g");
    assertThat(Read.refusal(sensorLogger(), new ReadOptions().conversions(List.of("acc=rad/s"))))
        .contains("cannot be converted");
  }

  @Test
  void filesInDifferentUnitsAreBroughtToOne() throws IOException {
    Read.write(folder.resolve("a.csv"), "time,acc_x (g)\n0,1\n0.1,1\n");
    Read.write(folder.resolve("b.csv"), "time,Acc X (m/s²)\n0,9.80665\n0.1,9.80665\n");
    Read read = Read.of(folder);
    assertThat(read.values("acc_x")).containsExactly(1f, 1f, 1f, 1f);
    assertThat(read.packets()).extracting(Packet::units).containsOnly(Map.of("acc_x", "g"));
    assertThat(read.notices()).singleElement().asString().contains("m/s^2 were converted to g");
    assertThat(Read.of(folder, new ReadOptions().conversions(List.of("acc=g"))).values("acc_x"))
        .containsExactly(1f, 1f, 1f, 1f);

    Read.write(folder.resolve("c.csv"), "time,acc_x (rpm)\n0,1\n0.1,1\n");
    assertThat(Read.refusal(folder)).contains("c.csv", "measures something else");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "start,end,label\n0.5,1,sit\n1,2,walk\n3,3.5,sit",
        "Label;Start (ms);End (ms)\nwalk;1000;2000\nsit;500;1000\nsit;3000;3500",
        "start_time,end_time,activity\n1700000000.5,1700000001,sit\n1700000001,1700000002,walk\n1700000003,1700000003.5,sit",
        "from,to,label\n2023-11-14T22:13:20.5Z,2023-11-14T22:13:21Z,sit\n2023-11-14T22:13:21Z,2023-11-14T22:13:22Z,walk\n2023-11-14T22:13:23Z,2023-11-14T22:13:23.5Z,sit"
      })
  void takesLabelsFromAnotherFile(String text) throws IOException {
    Path export = sensorLogger();
    List<String> expected =
        List.of(
            "1700000000500000 sit",
            "1700000001000000 walk",
            "1700000002000000",
            "1700000003000000 sit",
            "1700000003500000");
    assertThat(
            Read.of(export, new ReadOptions().labels(Read.write(folder.resolve("mine.csv"), text)))
                .marks())
        .isEqualTo(expected);
    Read.write(export.resolve("labels.csv"), text);
    assertThat(Read.of(export).marks()).isEqualTo(expected);
  }

  @Test
  void labelsThatStartBeforeADevicesClockCountFromItsFirstSample() throws IOException {
    Path data =
        Read.write(
            folder.resolve("data.csv"), Read.table("time,emg", 100, i -> 5 + i / 10.0 + ",1"));
    Path labels = Read.write(folder.resolve("labels.csv"), "start,end,label\n0,9,sit\n");
    assertThat(Read.of(data, new ReadOptions().labels(labels)).marks())
        .containsExactly("5000000 sit", "14000000");
    Read.write(labels, "start,end,label\n6,9,sit\n");
    assertThat(Read.of(data, new ReadOptions().labels(labels)).marks())
        .containsExactly("6000000 sit", "9000000");
  }

  @Test
  void labelsMustSayWhoseTheyAreAndNotOverlap() throws IOException {
    Path data =
        Read.write(
            folder.resolve("data.csv"),
            Read.table("subject,time,emg", 200, i -> "s0" + i / 100 + "," + i % 100 / 10.0 + ",1"));
    Path labels = folder.resolve("labels.csv");
    ReadOptions options = new ReadOptions().labels(labels);
    Read.write(labels, "start,end,label\n0,1,sit\n");
    assertThat(Read.refusal(data, options)).contains("labels.csv, line 2", "any of 2 recordings");
    Read.write(labels, "subject,start,end,label\ns01,0,2,sit\ns01,1,3,walk\n");
    assertThat(Read.refusal(data, options)).contains("line 3", "overlaps");
    Read.write(labels, "subject,start,end,label\n1,0,2,sit\ns00,50,60,walk\n");
    Read read = Read.of(data, options);
    assertThat(read.labels().stream().map(track -> track.at(1_000_000)).toList())
        .containsExactly("", "sit");
    assertThat(read.notices()).singleElement().asString().contains("No label");
  }
}
