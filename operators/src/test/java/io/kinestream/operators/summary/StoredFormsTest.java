package io.kinestream.operators.summary;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.StreamId;
import io.kinestream.models.summary.Bout;
import io.kinestream.models.summary.BoutTracker;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.SealedPeriods;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Summarizer;
import io.kinestream.models.summary.Summary;
import io.kinestream.models.summary.SummaryRules;
import io.kinestream.models.summary.Tally;
import java.io.IOException;
import java.io.InputStream;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataInputViewStreamWrapper;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;

/** State as version 1 of each serializer wrote it. These bytes must stay readable. */
class StoredFormsTest {
  private static final long SECOND = 1_000_000;
  private static final CalendarPeriod HOUR =
      new CalendarPeriod(PeriodUnit.HOUR, ZoneId.of("Europe/Berlin"), 0, 3600 * SECOND);

  private static <T> T stored(String name, TypeSerializer<T> serializer) throws IOException {
    try (InputStream in = StoredFormsTest.class.getResourceAsStream(name + "-v1.bin")) {
      DataInputView view = new DataInputViewStreamWrapper(in);
      TypeSerializerSnapshot<T> snapshot =
          TypeSerializerSnapshot.readVersionedSnapshot(
              view, StoredFormsTest.class.getClassLoader());
      assertThat(
              serializer
                  .snapshotConfiguration()
                  .resolveSchemaCompatibility(snapshot)
                  .isIncompatible())
          .isFalse();
      return serializer.copy(snapshot.restoreSerializer().deserialize(view));
    }
  }

  private static <T> T throughBytes(T value, TypeSerializer<T> serializer) throws IOException {
    DataOutputSerializer out = new DataOutputSerializer(64);
    serializer.serialize(value, out);
    return serializer.deserialize(new DataInputDeserializer(out.getCopyOfBuffer()));
  }

  /** The stream had sat at 0 s, and walked at 1 s and 2 s with confidences of 0.5 and 1. */
  @Test
  void anOpenBoutIsRead() throws IOException {
    List<Object> given = new ArrayList<>();
    stored("tracker", new BoutTrackerSerializer())
        .finish(
            2 * SECOND,
            new BoutTracker.Output() {
              @Override
              public void bout(Bout bout) {
                given.add(bout);
              }

              @Override
              public void stint(Stint stint) {
                given.add(stint);
              }
            });
    Stint stint = new Stint("s", "walk", SECOND, 2 * SECOND, "sit", true);
    Bout bout = new Bout(new StreamId("s", "a"), "m", "walk", SECOND, 2 * SECOND, 0.75, null);
    assertThat(given)
        .containsExactly(
            throughBytes(stint, new StintSerializer()), throughBytes(bout, new BoutSerializer()));
  }

  /** The hour had been summarised once, with a walk from 0 s to 10 s that followed sitting. */
  @Test
  void aTallyIsRead() throws IOException {
    Tally tally = stored("tally", new TallySerializer());
    List<Summary> given = new ArrayList<>();
    SummaryRules usual = SummaryRules.DEFAULT;
    new Summarizer(
            new SummaryRules(
                List.of(HOUR.unit()), HOUR.zone(), usual.maxGap(), usual.silence(), usual.keep()))
        .add(
            new Stint("s", "walk", 5 * SECOND, 20 * SECOND, null, true),
            0,
            new Summarizer.Ledger<RuntimeException>() {
              @Override
              public Tally get(CalendarPeriod period) {
                return tally;
              }

              @Override
              public void put(Tally changed) {}

              @Override
              public boolean isSealed(CalendarPeriod period) {
                return false;
              }

              @Override
              public void summary(Summary summary) {
                given.add(summary);
              }
            });
    Summary expected =
        new Summary(
            "s",
            HOUR,
            2,
            Map.of("walk", 25 * SECOND),
            List.of(new Summary.Change("sit", "walk", 1)),
            3580 * SECOND,
            5 * SECOND);
    assertThat(given).containsExactly(throughBytes(expected, new SummarySerializer()));
    assertThat(tally.period().key()).isEqualTo("hour Europe/Berlin 0");
  }

  @Test
  void sealedPeriodsAreRead() throws IOException {
    SealedPeriods sealed = stored("sealed", new SealedPeriodsSerializer());
    assertThat(sealed.contains(HOUR)).isTrue();
    assertThat(sealed.contains(PeriodUnit.HOUR.at(HOUR.endMicros(), HOUR.zone()))).isFalse();
  }
}
