package io.kinestream.system.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.RealData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GaitCommandsTest {
  @TempDir Path folder;

  /** Twenty seconds of a simulated shank, whose swing ends at each whole second. */
  private Path simulated(String channel) throws IOException {
    StringBuilder csv = new StringBuilder("subject,time," + channel + ",label\n");
    for (int row = 0; row < 2000; row++) {
      double time = row % 100 / 100.0;
      double stance =
          0.2 * Math.min(1, time / 0.03) + 0.4 * Math.exp(-Math.pow((time - 0.5) / 0.08, 2));
      double velocity = time < 0.6 ? stance : -Math.sin(Math.PI * (time - 0.6) / 0.4);
      csv.append(
          String.format(
              Locale.ROOT,
              "s1,%.2f,%.6f,%s%n",
              row / 100.0,
              velocity,
              time < 0.6 ? "stance" : "swing"));
    }
    return Files.writeString(folder.resolve("walk.csv"), csv);
  }

  private static double number(String text, String pattern) {
    Matcher matcher = Pattern.compile(pattern).matcher(text);
    assertThat(matcher.find()).as(text).isTrue();
    return Double.parseDouble(matcher.group(1));
  }

  @Test
  void listsAndScoresTheEventsOfANamedChannel() throws IOException {
    Path data = simulated("leg");
    assertThat(Cli.ok("gait", data, "--right-shank", "leg", "--phases", "stance,swing").out())
        .contains("within 60 ms of the label: 18 of 18", "one right toe off: 18 of 18");
    List<String> lines =
        Cli.ok("gait", data, "--left-shank", "leg", "--list").out().lines().toList();
    assertThat(lines).hasSize(38).allMatch(line -> line.contains("\"side\":\"left\""));
    assertThat(new ObjectMapper().readTree(lines.get(1)).required("event_us").asLong())
        .isCloseTo(1_500_000L, within(30_000L));
  }

  @Test
  void saysWhatIsMissingAndHowToNameIt() throws IOException {
    Path data = simulated("leg");
    assertThat(Cli.refusal("gait", data)).contains("shank", "[leg]", "--right-shank");
    assertThat(Cli.refusal("gait", data, "--right-shank", "leg", "--phases", "a,b"))
        .contains("[stance, swing]");
    assertThat(
            Cli.refusal("train", data, "--recipe", "lir-net", "--out", folder.resolve("a.model")))
        .contains("intent_front_end.right_shank");
  }

  @Test
  void timesActivitiesAndIntents() throws IOException {
    Path data = simulated("right_shank_gyro_y");
    Path model = folder.resolve("a.model");
    Cli.ok(
        "train",
        data,
        "--recipe",
        "light-ann",
        "--set",
        "scorer.iterations=1",
        "--set",
        "intent_front_end.type=heuristic",
        "--set",
        "intent_scorer.type=lda",
        "--out",
        model);
    String out = Cli.ok("time", data, "--model", model, "--seconds", "0.05", "--batch", "32").out();
    assertThat(number(out, "batches of 32 +(\\d+)") % 32).isZero();
    assertThat(number(out, "intents, one at a time +(\\d+)")).isPositive();
    assertThat(Cli.refusal("time", data, "--model", model, "--batch", "0")).contains("--batch");
  }

  @Test
  void findsTheLabelledEventsOfRealWalking() {
    String out =
        Cli.ok(
                "gait",
                RealData.file("enabl3s-walking.zip"),
                "--label-column",
                "phase",
                "--phases",
                "loading_response,swing")
            .out();
    double contacts = number(out, "of the label: \\d+ of (\\d+)");
    assertThat(contacts).isGreaterThan(100);
    assertThat(number(out, "of the label: (\\d+)")).isGreaterThanOrEqualTo(0.95 * contacts);
    assertThat(number(out, "toe off: (\\d+)"))
        .isGreaterThan(0.98 * number(out, "toe off: \\d+ of (\\d+)"));
  }

  @Test
  void firesLessThanOnceAMinuteWhilePeopleSitOrStand() {
    String out = Cli.ok("gait", RealData.file("hugadb.zip")).out();
    assertThat(number(out, "(?m)^sitting .* (\\S+)$")).isLessThan(1);
    assertThat(number(out, "(?m)^standing .* (\\S+)$")).isLessThan(1);
    assertThat(number(out, "(?m)^walking .* (\\S+)$")).isBetween(180.0, 280.0);
  }
}
