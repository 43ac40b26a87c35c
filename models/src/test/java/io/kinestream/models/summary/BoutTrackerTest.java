package io.kinestream.models.summary;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.StreamId;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class BoutTrackerTest {
  private final Desk desk = new Desk("UTC", PeriodUnit.MINUTE);

  @Test
  void aBoutRunsToTheFirstResultOfTheNextAndAveragesItsOwn() {
    desk.accept(Desk.result("a", 100_000, "walk", 0.9));
    desk.accept(Desk.result("a", 200_000, "walk", 0.6));
    desk.accept(Desk.result("a", 300_000, "sit", 0.2));
    assertThat(new String(SummaryJson.write(desk.bouts.get(0)), UTF_8))
        .isEqualTo(
            "{\"subject\":\"s\",\"session\":\"a\",\"model\":\"m\",\"time_us\":300000,\"activity\":\"walk\","
                + "\"start_us\":100000,\"end_us\":300000,\"duration_s\":0.2,\"mean_confidence\":0.75,\"next\":\"sit\"}");
  }

  @Test
  void nothingIsInventedAcrossAGap() {
    desk.play("a", 0, 10, "walk");
    desk.play("a", 12, 20, "walk");
    desk.play("a", 23, 30, "walk");
    desk.finish();
    assertThat(desk.boutsInSeconds()).containsExactly("walk 0-20", "walk 23-30");
    assertThat(desk.bouts).extracting(Bout::next).containsOnlyNulls();
  }

  @Test
  void silenceClosesABoutAndAStreamThatResumesLosesNoTime() {
    desk.play("a", 0, 10, "walk");
    desk.tick(2);
    desk.tick(2);
    assertThat(desk.bouts).isEmpty();
    desk.tick(2);
    assertThat(desk.boutsInSeconds()).containsExactly("walk 0-10");
    desk.play("a", 11, 20, "sit");
    desk.finish();
    assertThat(desk.boutsInSeconds()).containsExactly("walk 0-10", "walk 10-11", "sit 11-20");
    assertThat(desk.bouts).extracting(Bout::meanConfidence).containsOnly(0.5);
  }

  @Test
  void aBacklogBetweenLiveResultsBreaksNeitherAndClosesAlone() {
    for (int i = 0; i <= 20; i++) {
      desk.play("a", 5000 + i, 5000 + i, "sit");
      desk.play("a", i, i, i < 8 ? "walk" : "run");
    }
    for (int i = 21; i <= 25; i++) {
      desk.play("a", 5000 + i, 5000 + i, "sit");
      desk.tick(2);
    }
    assertThat(desk.boutsInSeconds()).containsExactly("walk 0-8", "run 8-20");
    desk.finish();
    assertThat(desk.boutsInSeconds()).endsWith("sit 5000-5025");
  }

  @Test
  void aBacklogThatReachesTheOpenBoutBecomesPartOfIt() {
    desk.play("a", 100, 110, "walk");
    desk.play("a", 0, 99, "walk");
    desk.finish();
    assertThat(desk.boutsInSeconds()).containsExactly("walk 0-110");
  }

  @Test
  void aRepeatedTimeIsLeftOut() {
    desk.play("a", 0, 10, "walk");
    assertThat(desk.accept(Desk.result("a", 9 * Desk.SECOND, "sit", 1))).isFalse();
    desk.finish();
    assertThat(desk.boutsInSeconds()).containsExactly("walk 0-10");
  }

  @Test
  void aClockThatIsResetLosesNoBout() {
    desk.play("a", 0, 20, "walk");
    desk.finish();
    desk.play("a", 0, 30, "sit");
    desk.finish();
    assertThat(desk.boutsInSeconds()).containsExactly("walk 0-20", "sit 0-30");
    assertThat(desk.latest(PeriodUnit.MINUTE))
        .extracting(Summary::overlapMicros)
        .containsExactly(20 * Desk.SECOND);
  }

  @Test
  void aStreamFullOfGapsKeepsSmallStateAndEveryBout() throws IOException {
    BoutTracker tracker = new BoutTracker(new StreamId("s", "a"));
    for (int i = 0; i < 1000; i++) {
      tracker.accept(Desk.result("a", i * 10 * Desk.SECOND, "walk", 1), Desk.GAP, desk);
      tracker.accept(Desk.result("a", (i * 10 + 1) * Desk.SECOND, "walk", 1), Desk.GAP, desk);
    }
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    tracker.write(new DataOutputStream(stored));
    assertThat(stored.size()).isLessThan(4000);
    BoutTracker.read(new DataInputStream(new ByteArrayInputStream(stored.toByteArray())))
        .finish(Desk.GAP, desk);
    assertThat(desk.bouts).hasSize(1000).extracting(Bout::durationMicros).containsOnly(Desk.SECOND);
  }

  @Test
  void aRecordingsBoutsComeOutInOrder() {
    Bouts bouts = new Bouts(desk::bout);
    for (int second : new int[] {0, 1, 10, 11, 12}) {
      bouts.accept(Desk.result("a", second * Desk.SECOND, second < 11 ? "walk" : "sit", 1));
    }
    bouts.finish();
    assertThat(desk.boutsInSeconds()).containsExactly("walk 0-1", "walk 10-11", "sit 11-12");
  }
}
