package io.kinestream.operators.summary;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.Activity;
import io.kinestream.models.StreamId;
import io.kinestream.models.epochs.CutPoints;
import io.kinestream.models.epochs.Epochs;
import io.kinestream.models.epochs.StudyMeasure;
import io.kinestream.models.epochs.StudyValues;
import io.kinestream.models.ledger.Ledger;
import io.kinestream.models.ledger.SealedPeriods;
import io.kinestream.models.ledger.StintBlock;
import io.kinestream.models.ledger.Summarizer;
import io.kinestream.models.ledger.Tally;
import io.kinestream.models.measures.Totals;
import io.kinestream.models.measures.Wear;
import io.kinestream.models.summary.Bout;
import io.kinestream.models.summary.BoutTracker;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodTotals;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Summary;
import io.kinestream.models.summary.SummaryRules;
import io.kinestream.models.summary.Traits;
import io.kinestream.wire.results.SummaryJson;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataInputViewStreamWrapper;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** State as each version of each serializer wrote it. These bytes must stay readable. */
class StoredFormsTest {
  private static final long SECOND = 1_000_000;
  private static final CalendarPeriod HOUR =
      new CalendarPeriod(PeriodUnit.HOUR, ZoneId.of("Europe/Berlin"), 0, 3600 * SECOND);

  private static <T> T stored(String name, TypeSerializer<T> serializer) throws IOException {
    return stored(name, 1, serializer);
  }

  private static <T> T stored(String name, int version, TypeSerializer<T> serializer)
      throws IOException {
    try (InputStream in =
        StoredFormsTest.class.getResourceAsStream(name + "-v" + version + ".bin")) {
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

  private static <T> T throughBytes(T value, TypeSerializer<T> serializer) {
    DataOutputSerializer out = new DataOutputSerializer(64);
    try {
      serializer.serialize(value, out);
      return serializer.deserialize(new DataInputDeserializer(out.getCopyOfBuffer()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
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
    Stint stint =
        new Stint(
            new StreamId("s", "a"),
            "m",
            "walk",
            SECOND,
            2 * SECOND,
            "sit",
            true,
            Totals.NONE,
            Epochs.NONE,
            Wear.WORN,
            Traits.NONE,
            false);
    Bout bout =
        new Bout(
            new StreamId("s", "a"),
            "m",
            "walk",
            SECOND,
            2 * SECOND,
            0.75,
            null,
            Totals.NONE,
            false);
    assertThat(given)
        .containsExactly(
            throughBytes(stint, new StintSerializer()), throughBytes(bout, new BoutSerializer()));
  }

  /** The hour had been summarised once, with a walk from 0 s to 10 s that followed sitting. */
  @Test
  void aTallyIsRead() throws IOException {
    Tally tally = stored("tally", new TallySerializer());
    Hours hours = new Hours();
    hours.put(tally);
    hours.stint(
        new Stint(
            new StreamId("s", "a"),
            "",
            "walk",
            5 * SECOND,
            20 * SECOND,
            null,
            true,
            Totals.NONE,
            Epochs.NONE,
            Wear.WORN,
            Traits.NONE,
            false));

    Summary expected =
        new Summary(
            "s",
            HOUR,
            2,
            new PeriodTotals(Map.of("walk", 20 * SECOND), Map.of(), Totals.NONE),
            List.of(new Summary.Change("sit", "walk", 1)),
            3580 * SECOND,
            0,
            0,
            List.of(0L, 20 * SECOND),
            List.of(),
            StudyValues.NONE);
    assertThat(hours.given).containsExactly(throughBytes(expected, new SummarySerializer()));
    assertThat(tally.period().key()).isEqualTo("hour Europe/Berlin 0");
  }

  @Test
  void sealedPeriodsAreRead() throws IOException {
    SealedPeriods sealed = stored("sealed", new SealedPeriodsSerializer());
    assertThat(sealed.contains(HOUR)).isTrue();
    assertThat(sealed.contains(PeriodUnit.HOUR.at(HOUR.endMicros(), HOUR.zone()))).isFalse();
  }

  /** One subject's hours, with every value sent through its serializer. */
  private static final class Hours implements BoutTracker.Output, Ledger {
    final Map<Long, StintBlock> blocks = new HashMap<>();
    final Map<CalendarPeriod, Tally> tallies = new HashMap<>();
    final List<Object> given = new ArrayList<>();

    /** Two steps a second for a minute, and motionless after that. */
    void play(BoutTracker tracker, int fromSecond, int toSecond) {
      for (int second = fromSecond; second < toSecond; second++) {
        Map<String, Double> movement =
            second < 60
                ? Map.of("steps", 2.0, "cadence_spm", 120.0, "enmo_mg", 100.0, "motionless", 0.0)
                : Map.of("steps", 0.0, "cadence_spm", 0.0, "enmo_mg", 5.0, "motionless", 1.0);
        tracker.accept(
            new Activity(
                new StreamId("s", "a"), "m", second * SECOND, "any", 1, null, List.of(), movement),
            2 * SECOND,
            this);
      }
    }

    @Override
    public void bout(Bout bout) {
      given.add(bout);
    }

    @Override
    public void stint(Stint stint) {
      SummaryRules usual = SummaryRules.DEFAULT;
      new Summarizer(
              new SummaryRules(
                  List.of(HOUR.unit()),
                  HOUR.zone(),
                  usual.maxGap(),
                  usual.silence(),
                  usual.keep(),
                  CutPoints.WRIST),
              this)
          .add(throughBytes(stint, new StintSerializer()), 0, given::add);
    }

    @Override
    public StintBlock block(long startMicros) {
      return blocks.get(startMicros);
    }

    @Override
    public void put(StintBlock block) {
      blocks.put(block.startMicros(), throughBytes(block, new StintBlockSerializer()));
    }

    @Override
    public void put(Tally tally) {
      tallies.put(tally.period(), throughBytes(tally, new TallySerializer()));
    }

    @Override
    public Tally earlier(CalendarPeriod period) {
      return tallies.get(period);
    }
  }

  /** Writes the fixtures of the current version into a folder, after five minutes of a stream. */
  public static void main(String[] args) throws IOException {
    Hours hours = new Hours();
    BoutTracker tracker = new BoutTracker(new StreamId("s", "a"));
    hours.play(tracker, 0, 300);
    write(
        Path.of(args[0], "tracker-v" + BoutTracker.VERSION + ".bin"),
        tracker,
        new BoutTrackerSerializer());
    write(
        Path.of(args[0], "stints-v" + StintBlock.VERSION + ".bin"),
        hours.block(0),
        new StintBlockSerializer());
    Summary hour = new Summarizer(SummaryRules.DEFAULT, hours).summary("s", HOUR).orElseThrow();
    write(
        Path.of(args[0], "tally-v" + Tally.VERSION + ".bin"),
        Tally.of(hour, 0),
        new TallySerializer());
  }

  private static <T> void write(Path file, T value, TypeSerializer<T> serializer)
      throws IOException {
    DataOutputSerializer out = new DataOutputSerializer(1024);
    TypeSerializerSnapshot.writeVersionedSnapshot(out, serializer.snapshotConfiguration());
    serializer.serialize(value, out);
    Files.write(file, out.getCopyOfBuffer());
  }

  @ParameterizedTest
  @CsvSource({"2, tally, 2", "3, tally, 3", "3, stints, 2"})
  void aMotionlessSpellGoesOnFromStoredState(int version, String counted, int revision)
      throws IOException {
    Hours hours = new Hours();
    if (counted.equals("tally")) {
      hours.put(stored("tally", version, new TallySerializer()));
    } else {
      hours.put(stored("stints", new StintBlockSerializer()));
    }
    BoutTracker tracker = stored("tracker", version, new BoutTrackerSerializer());
    hours.play(tracker, 300, 4000);
    tracker.finish(2 * SECOND, hours);

    Summary corrected = throughBytes((Summary) hours.given.get(1), new SummarySerializer());
    assertThat(corrected.period()).isEqualTo(HOUR);
    assertThat(corrected.revision()).isEqualTo(revision);
    assertThat(new String(SummaryJson.write(corrected), UTF_8))
        .contains(
            "\"steps\":120,\"cadence_spm\":120.0,\"enmo_mg\":100.0,\"not_worn_s\":3541.0,\"worn_activity_s\":{\"any\":59.0},\"models\":[\"m\"]");
    assertThat(
            corrected.study().value(StudyMeasure.BAND_LIGHT_S).map(BigDecimal::intValue).orElse(-1))
        .isEqualTo(counted.equals("tally") ? -1 : 59);
    assertThat(
            new String(
                SummaryJson.write(throughBytes((Bout) hours.given.get(3), new BoutSerializer())),
                UTF_8))
        .endsWith("\"steps\":120,\"not_worn_s\":3940.0}");
  }
}
