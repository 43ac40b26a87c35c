package io.kinestream.study;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.Packet;
import io.kinestream.operators.BothJobs;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Real recordings by random schedules, against the report of the clean file. */
class RandomDeliveryTest {
  private static final String MODEL = "everyday";
  private static final List<Duration> PAUSES =
      List.of(
          Duration.ZERO,
          Duration.ofSeconds(1),
          Duration.ofSeconds(15),
          Duration.ofSeconds(45),
          Duration.ofMinutes(11),
          Duration.ofDays(3));

  private static Worn worn;
  private static Reported clean;

  @BeforeAll
  static void report(@TempDir Path folder) throws IOException {
    worn =
        Worn.atTheWaist(
            "exp01_user01", "exp05_user03", "exp09_user05", "exp11_user06", "exp13_user07");
    clean = Reported.of(worn, MODEL, folder);
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("schedules", 12));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theDayIsThatOfTheCleanFile(int seed) throws Exception {
    Random random = new Random(7919L * seed + 1);
    List<List<Packet>> batches = new ArrayList<>();
    for (String session : random.nextInt(3) == 0 ? List.of("phone", "watch") : List.of("phone")) {
      int rows = List.of(10, 25, 50, 500, 10_000).get(random.nextInt(5));
      int longest = List.of(90, 300, 900).get(random.nextInt(3));
      for (int from = 0, to; from < worn.seconds(); from = to) {
        to = Math.min(worn.seconds(), from + 30 + random.nextInt(longest));
        for (int copies = random.nextInt(4) == 0 ? 2 : 1; copies > 0; copies--) {
          // A sender that is unsure what arrived starts a little early.
          int start = random.nextInt(5) == 0 ? Math.max(0, from - random.nextInt(20)) : from;
          batches.add(worn.between(start, to).packetsAt(session, start * 1_000_000L, rows));
        }
      }
    }
    switch (random.nextInt(3)) {
      case 0 -> Collections.shuffle(batches, random);
      case 1 -> Collections.reverse(batches);
      default -> {}
    }

    try (BothJobs jobs = new BothJobs(MODEL)) {
      for (List<Packet> batch : batches) {
        jobs.send(batch).pause(PAUSES.get(random.nextInt(PAUSES.size())));
        if (random.nextInt(8) == 0) {
          jobs.restart(MODEL);
        }
      }
      System.out.printf(
          "Schedule %d: %.0f steps for %.0f%n",
          seed, Reported.steps(jobs.day()), clean.day("steps"));
      clean.assertMatches(jobs.day());
      assertThat(jobs.reasons()).isEmpty();
      assertThat(jobs.day().overlapMicros()).isZero();
      assertThat(
              jobs.activities().stream()
                  .filter(each -> each.stream().session().equals("phone"))
                  .count())
          .as("a result for each hop, once")
          .isLessThanOrEqualTo(Math.round(worn.seconds() / 0.48));
    }
  }
}
