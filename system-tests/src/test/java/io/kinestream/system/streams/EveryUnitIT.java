package io.kinestream.system.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.datasets.Datasets;
import io.kinestream.kafka.PacketProducer;
import io.kinestream.kafka.replay.Replay;
import io.kinestream.kafka.replay.ReplayOptions;
import io.kinestream.local.LocalRun;
import io.kinestream.local.RunSettings;
import io.kinestream.models.Activity;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import io.kinestream.operators.Recognition;
import io.kinestream.system.testing.PhoneWalk;
import io.kinestream.system.testing.Recognized;
import io.kinestream.system.testing.SharedBroker;
import io.kinestream.wire.packets.PacketFormat;
import io.kinestream.wire.packets.Rejection;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One real recording gives the same activities in g, m/s^2 and mg, stated or not. */
class EveryUnitIT {
  private record Form(Path file, String unit, boolean stated) {
    List<String> flags() {
      return stated || unit.equals("g") ? List.of() : List.of("unit_assumed");
    }
  }

  private static final List<Form> FORMS = new ArrayList<>();
  @TempDir private static Path folder;
  private static PhoneWalk walk;
  private static List<String> expected;

  @BeforeAll
  static void write() throws IOException {
    walk = PhoneWalk.read();
    Map<String, Double> factors = Map.of("g", 1.0, "m/s^2", PhoneWalk.G, "mg", 1000.0);
    for (String unit : List.of("g", "m/s^2", "mg")) {
      for (boolean stated : new boolean[] {false, true}) {
        String header = "time,acc_x#,acc_y#,acc_z#".replace("#", stated ? " (" + unit + ")" : "");
        Path file = folder.resolve("form" + FORMS.size() + ".csv");
        FORMS.add(new Form(walk.write(file, header, walk.times(factors.get(unit))), unit, stated));
      }
    }
    Recognized inG = Recognized.of(FORMS.get(0).file);
    assertThat(inG.activities().stream().map(Activity::activity).distinct()).hasSizeGreaterThan(1);
    expected = inG.answers();
  }

  @Test
  void fromAFile() throws IOException {
    for (Form form : FORMS) {
      Recognized got = Recognized.of(form.file);
      assertSame(form, got.activities());
      if (form.flags().isEmpty()) {
        assertThat(got.notes()).doesNotContain("Note");
      } else {
        assertThat(got.notes()).contains("Its norm says " + form.unit);
      }
    }
  }

  @Test
  void throughKafkaInJsonAndProtobuf() {
    try (LocalRun run =
        LocalRun.start(
            RunSettings.of(Recognition.of("everyday")).withKafka(SharedBroker.topics("units")))) {
      List<Recording> recordings =
          FORMS.stream().map(form -> Datasets.open(form.file).get(0)).toList();
      List<Replay> replays = new ArrayList<>();
      for (PacketFormat format : PacketFormat.values()) {
        Replay replay = new Replay(run.kafka(), ReplayOptions.FAST.withFormat(format));
        replay.send(recordings, Progress.SILENT);
        replays.add(replay);
      }
      try (PacketProducer producer = new PacketProducer(run.kafka(), PacketFormat.JSON)) {
        for (int second = 0; second < walk.rows().size() / 50; second++) {
          producer.send("phone", packet("phone", second, "gyro", "deg/s"));
          producer.send("phone", packet("phone", second, "acc", "m/s^2"));
        }
        producer.send("odd", packet("odd", 0, "acc", "furlongs"));
        producer.flush();
      }
      run.finish();

      List<Activity> all = new ArrayList<>();
      run.readResults(
          result -> {
            if (result instanceof Activity activity) {
              all.add(activity);
            }
          });
      for (Replay replay : replays) {
        for (int i = 0; i < FORMS.size(); i++) {
          List<Activity> own = ofSubject(all, recordings.get(i).stream().subject());
          assertSame(
              FORMS.get(i), own.stream().filter(result -> replay.owns(result.stream())).toList());
        }
      }
      assertThat(Recognized.answers(ofSubject(all, "phone"))).isEqualTo(expected);
      assertThat(run.readRejections())
          .extracting(Rejection::reason)
          .containsExactly("unknown_unit");
    }
  }

  private static List<Activity> ofSubject(List<Activity> all, String subject) {
    return all.stream().filter(result -> result.stream().subject().equals(subject)).toList();
  }

  private static void assertSame(Form form, List<Activity> activities) {
    assertThat(Recognized.answers(activities)).as("%s", form).isEqualTo(expected);
    assertThat(activities).as("%s", form).extracting(Activity::quality).containsOnly(form.flags());
  }

  /** A second of one sensor, as a device would write it. */
  private static byte[] packet(String subject, int second, String sensor, String unit) {
    PhoneWalk.Values values = walk.times(PhoneWalk.G);
    List<List<Double>> samples =
        IntStream.range(50 * second, 50 * second + 50)
            .mapToObj(row -> List.of(values.at(row, 0), values.at(row, 1), values.at(row, 2)))
            .toList();
    return """
        {"subject":"%s","time_us":%s,"rate_hz":50,"channels":["#_x","#_y","#_z"],
         "units":{"#":"%s"},"samples":%s}"""
        .formatted(subject, (1_700_000_000L + second) * 1_000_000, unit, samples)
        .replace("#", sensor)
        .getBytes(UTF_8);
  }
}
