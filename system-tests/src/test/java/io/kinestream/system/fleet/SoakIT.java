package io.kinestream.system.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.Vectors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The soak on simulated subjects. One so short is all warm-up and cannot find a leak, so its memory
 * may well grow. {@link VerdictsTest} shows that a leak fails a soak.
 */
@Tag("long")
class SoakIT {
  private static final Pattern READING = Pattern.compile("(?m)^( +[\\d.]+){5}$");
  private static final List<Column> COLUMNS =
      List.of(
          new Column("heap", 2, 1),
          new Column("native memory", 3, 1),
          new Column("checkpoint", 4, 1024));

  @TempDir Path folder;

  private record Column(String name, int index, double perMebibyte) {
    /** Of a reading and the next, in MiB. */
    double mean(List<double[]> readings, int first) {
      return (readings.get(first)[index] + readings.get(first + 1)[index]) / 2 / perMebibyte;
    }
  }

  @Test
  void theShortestSoakAnswersEverySubjectAndItsVerdictFollowsItsReadings() throws IOException {
    Path recordings = folder.resolve("recordings");
    Path model = folder.resolve("soak.model");
    Cli.ok("simulate", "--sensors", "phone", "--subjects", 1, "--circuits", 1, "--out", recordings);
    Cli.ok("train", recordings, "--recipe", "bayes", "--out", model);

    Cli soak =
        Cli.run(
            "soak",
            recordings,
            "--model",
            model,
            "--minutes",
            0.2,
            "--wearers",
            4,
            "--stay-seconds",
            2,
            "--flink-config",
            Vectors.flinkConfig(folder),
            "--image",
            ClusterIT.IMAGE.folder(),
            "--work-dir",
            folder.resolve("work"));

    assertThat(soak.out())
        .as(soak.err())
        .containsPattern(
            "(?m)^([1-9]\\d+) subjects came and went, \\1 have results, and the job restarted 0 times")
        .containsPattern("heap +[1-9][\\d.]+ MiB")
        .contains("native memory", "checkpoint");
    List<double[]> readings =
        READING.matcher(soak.out()).results().map(row -> numbers(row.group())).toList();
    assertThat(readings).hasSize(8);
    boolean growing = false;
    for (Column column : COLUMNS) {
      Matcher line =
          Pattern.compile(column.name + " +(\\S+) MiB +(\\S+) MiB +(\\S+)% +(\\w+)")
              .matcher(soak.out());
      assertThat(line.find()).as(soak.out()).isTrue();
      // Of eight readings, the second quarter is the third and fourth.
      assertThat(Double.parseDouble(line.group(1)))
          .isCloseTo(column.mean(readings, 2), within(0.06));
      assertThat(Double.parseDouble(line.group(2)))
          .isCloseTo(column.mean(readings, 6), within(0.06));
      double percent = Double.parseDouble(line.group(3));
      if (percent != 10) { // Rounding hides which side of the limit that is.
        assertThat(line.group(4)).as(line.group()).isEqualTo(percent > 10 ? "GROWING" : "level");
      }
      growing |= line.group(4).equals("GROWING");
    }
    assertThat(soak.status()).isEqualTo(growing ? 1 : 0);
  }

  private static double[] numbers(String row) {
    return Stream.of(row.strip().split(" +")).mapToDouble(Double::parseDouble).toArray();
  }
}
