package io.kinestream.models.summary;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.StreamId;
import io.kinestream.models.measures.Totals;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class BoutTrackerTest {
  private final InMemorySummaries memory = new InMemorySummaries("UTC", PeriodUnit.MINUTE);

  @Test
  void aBoutRunsToTheFirstResultOfTheNextAndAveragesItsOwn() {
    memory.accept(InMemorySummaries.result("a", 100_000, "walk", 0.9));
    memory.accept(InMemorySummaries.result("a", 200_000, "walk", 0.6));
    memory.accept(InMemorySummaries.result("a", 300_000, "sit", 0.2));
    assertThat(memory.bouts.get(0))
        .isEqualTo(
            new Bout(
                new StreamId("s", "a"),
                "m",
                "walk",
                100_000,
                300_000,
                0.75,
                "sit",
                Totals.NONE,
                false));
  }

  @Test
  void nothingIsInventedAcrossAGap() {
    memory.play("a", 0, 10, "walk");
    memory.play("a", 12, 20, "walk");
    memory.play("a", 23, 30, "walk");
    memory.finish();
    assertThat(memory.boutsInSeconds()).containsExactly("walk 0-20", "walk 23-30");
    assertThat(memory.bouts).extracting(Bout::next).containsOnlyNulls();
  }

  @Test
  void silenceClosesABoutAndAStreamThatResumesLosesNoTime() {
    memory.play("a", 0, 10, "walk");
    memory.tick(2);
    memory.tick(2);
    assertThat(memory.bouts).isEmpty();
    memory.tick(2);
    assertThat(memory.boutsInSeconds()).containsExactly("walk 0-10");
    memory.play("a", 11, 20, "sit");
    memory.finish();
    assertThat(memory.boutsInSeconds()).containsExactly("walk 0-10", "walk 10-11", "sit 11-20");
    assertThat(memory.bouts).extracting(Bout::meanConfidence).containsOnly(0.5);
  }

  @Test
  void aBacklogBetweenLiveResultsBreaksNeitherAndClosesAlone() {
    for (int i = 0; i <= 20; i++) {
      memory.play("a", 5000 + i, 5000 + i, "sit");
      memory.play("a", i, i, i < 8 ? "walk" : "run");
    }
    for (int i = 21; i <= 25; i++) {
      memory.play("a", 5000 + i, 5000 + i, "sit");
      memory.tick(2);
    }
    assertThat(memory.boutsInSeconds()).containsExactly("walk 0-8", "run 8-20");
    memory.finish();
    assertThat(memory.boutsInSeconds()).endsWith("sit 5000-5025");
  }

  @Test
  void aBacklogThatReachesTheOpenBoutBecomesPartOfIt() {
    memory.play("a", 100, 110, "walk");
    memory.play("a", 0, 99, "walk");
    memory.finish();
    assertThat(memory.boutsInSeconds()).containsExactly("walk 0-110");
  }

  @Test
  void aRepeatedTimeIsLeftOut() {
    memory.play("a", 0, 10, "walk");
    assertThat(memory.accept(InMemorySummaries.result("a", 9 * InMemorySummaries.SECOND, "sit", 1)))
        .isFalse();
    memory.finish();
    assertThat(memory.boutsInSeconds()).containsExactly("walk 0-10");
  }

  @Test
  void aClockThatIsResetLosesNoBout() {
    memory.play("a", 0, 20, "walk");
    memory.finish();
    memory.play("a", 0, 30, "sit");
    memory.finish();
    assertThat(memory.boutsInSeconds()).containsExactly("walk 0-20", "sit 0-30");
    assertThat(memory.latest(PeriodUnit.MINUTE))
        .extracting(Summary::seenTwiceMicros)
        .containsExactly(20 * InMemorySummaries.SECOND);
  }

  @Test
  void aStreamFullOfGapsKeepsSmallStateAndEveryBout() throws IOException {
    BoutTracker tracker = new BoutTracker(new StreamId("s", "a"));
    for (int i = 0; i < 1000; i++) {
      tracker.accept(
          InMemorySummaries.result("a", i * 10 * InMemorySummaries.SECOND, "walk", 1),
          InMemorySummaries.GAP,
          memory);
      tracker.accept(
          InMemorySummaries.result("a", (i * 10 + 1) * InMemorySummaries.SECOND, "walk", 1),
          InMemorySummaries.GAP,
          memory);
    }
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    tracker.write(new DataOutputStream(stored));
    assertThat(stored.size()).isLessThan(4000);
    BoutTracker.read(
            new DataInputStream(new ByteArrayInputStream(stored.toByteArray())),
            BoutTracker.VERSION)
        .finish(InMemorySummaries.GAP, memory);
    assertThat(memory.bouts)
        .hasSize(1000)
        .extracting(Bout::durationMicros)
        .containsOnly(InMemorySummaries.SECOND);
  }

  @Test
  void aRecordingsBoutsComeOutInOrder() {
    Bouts bouts = new Bouts(memory::bout);
    for (int second : new int[] {0, 1, 10, 11, 12}) {
      bouts.accept(
          InMemorySummaries.result(
              "a", second * InMemorySummaries.SECOND, second < 11 ? "walk" : "sit", 1));
    }
    bouts.finish();
    assertThat(memory.boutsInSeconds()).containsExactly("walk 0-1", "walk 10-11", "sit 11-12");
  }
}
