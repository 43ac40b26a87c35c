package io.kinestream.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.kinestream.kafka.summary.ResultRecord;
import io.kinestream.models.Activity;
import io.kinestream.models.Intent;
import io.kinestream.models.Packet;
import io.kinestream.models.Reason;
import io.kinestream.models.Refusal;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import io.kinestream.models.epochs.Epochs;
import io.kinestream.models.epochs.StudyValues;
import io.kinestream.models.measures.MovementMeter;
import io.kinestream.models.measures.Totals;
import io.kinestream.models.measures.Wear;
import io.kinestream.models.steps.StepMeter;
import io.kinestream.models.summary.Bout;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodTotals;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Summary;
import io.kinestream.models.summary.Traits;
import io.kinestream.wire.packets.Arrival;
import io.kinestream.wire.packets.Rejection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Keys and records as a release's serializers wrote them, each file a snapshot and then values. An
 * unaligned checkpoint holds records too, so all of them must stay readable.
 */
class StoredRecordsTest {
  private static final StreamId STREAM = new StreamId("Zoë", "a1");
  private static final Packet.Origin ORIGIN = new Packet.Origin("kinestream.samples", 3, 1L << 40);
  private static final Packet NAMED =
      new Packet(STREAM, 17, 50, List.of("x", "y"), 2, new float[] {1, -2, 0.5f, 4}, ORIGIN);
  private static final Packet UNNAMED =
      new Packet(STREAM, -17, 12.5, List.of(), 1, new float[] {9.81f}, null);
  private static final Rejection REJECTION =
      new Rejection(Reason.MALFORMED, "Not JSON.", "s01", ORIGIN, new byte[] {-1, 0, 7}, 3);
  private static final CalendarPeriod HOUR =
      new CalendarPeriod(PeriodUnit.HOUR, ZoneId.of("Europe/Berlin"), 0, 3_600_000_000L);

  /** A serializer, by the name that savepoints know it by, and the values in its fixture. */
  record Stored(String serializer, List<?> values) {
    Stored(String serializer, Object... values) {
      this("io.kinestream." + serializer, List.of(values));
    }

    String file() {
      return serializer.substring(serializer.lastIndexOf('.') + 1) + ".bin";
    }

    @Override
    public String toString() {
      return serializer;
    }
  }

  static Stream<Arguments> fixtures() {
    return Stream.concat(
        Stream.concat(
            first().stream().map(stored -> arguments("0.1.0", stored)),
            Stream.of(arguments("0.3.0/probabilities", withProbabilities()))),
        Stream.of("0.2.0", "0.3.0")
            .flatMap(release -> second().stream().map(stored -> arguments(release, stored))));
  }

  private static List<Stored> first() {
    return List.of(
        new Stored("operators.state.StreamIdSerializer", STREAM, new StreamId("s", "")),
        new Stored("operators.state.PacketSerializer", NAMED, UNNAMED, NAMED),
        new Stored(
            "operators.state.RefusalSerializer", new Refusal(NAMED, Reason.LATE, "Too late.")),
        new Stored(
            "operators.state.ResultSerializer",
            new Activity(STREAM, "m", 1, "walk", 0.5, null, List.of(), Map.of()),
            new Activity(STREAM, "m", 2, "walk", 0.6, "swing", List.of("flat", "scale"), Map.of()),
            new Transition(STREAM, "m", 3, "walk", "sit", 2, 0.7),
            new Intent(STREAM, "m", 4, "toe_off", "left", "ramp", 0.8, Intent.STRIDE)),
        new Stored(
            "operators.summary.BoutSerializer",
            new Bout(STREAM, "m", "walk", 1, 9, 0.75, "sit", Totals.NONE, false)),
        new Stored(
            "operators.summary.StintSerializer",
            new Stint(
                new StreamId("s", ""),
                "",
                "walk",
                1,
                9,
                null,
                true,
                Totals.NONE,
                Epochs.NONE,
                Wear.WORN,
                Traits.NONE,
                false)),
        new Stored(
            "operators.summary.SummarySerializer",
            new Summary(
                "s",
                HOUR,
                2,
                new PeriodTotals(Map.of("walk", 25L), Map.of(), Totals.NONE),
                List.of(new Summary.Change("sit", "walk", 1)),
                70,
                5,
                0,
                List.of(),
                List.of(),
                StudyValues.NONE)),
        new Stored("jobs.ArrivalSerializer", new Arrival.Accepted(NAMED), REJECTION),
        new Stored("jobs.RejectionSerializer", REJECTION),
        new Stored(
            "jobs.summary.ResultRecordSerializer",
            new ResultRecord(ORIGIN, "s01", "{}".getBytes(UTF_8)),
            new ResultRecord(ORIGIN, "", null)));
  }

  /** What 0.2.0 added: units and order in packets, horizons, and the measures of movement. */
  private static List<Stored> second() {
    Packet stated = NAMED.withUnits(Map.of("acc", "m/s^2")).withOrder(new Packet.Order(true, true));
    return List.of(
        new Stored("operators.state.PacketSerializer", stated, UNNAMED, stated, NAMED),
        new Stored(
            "operators.state.RefusalSerializer", new Refusal(stated, Reason.LATE, "Too late.")),
        new Stored(
            "operators.state.ResultSerializer",
            measured(
                1, Map.of("steps", 6.0, "cadence_spm", 112.5, "enmo_mg", 148.3, "motionless", 0.0)),
            measured(
                2, Map.of("steps", 0.0, "cadence_spm", 0.0, "enmo_mg", 1.2, "motionless", 1.0)),
            measured(3, Map.of()),
            new Transition(STREAM, "m", 3, "walk", "sit", 2, 0.7),
            new Intent(STREAM, "m", 4, "toe_off", "left", "ramp", 0.8, "step")),
        new Stored(
            "operators.summary.BoutSerializer",
            new Bout(
                STREAM, "m", "walk", 1, 9_000_001, 0.75, "sit", stepsAndWear(14, 2_500_000), false),
            new Bout(STREAM, "m", "sit", 9, 12, 0.5, null, Totals.NONE, false)),
        new Stored(
            "operators.summary.StintSerializer",
            stint(movement(14, 7_000_000, 148.25, 1, 0), Wear.WORN),
            stint(movement(0, 0, 1.5, 1, 0), Wear.NOT_WORN),
            stint(movement(0, 0, 1.25, 1, 0), Wear.CORRECTION),
            stint(Totals.NONE, Wear.WORN)),
        new Stored(
            "operators.summary.SummarySerializer",
            new Summary(
                "s",
                HOUR,
                2,
                new PeriodTotals(
                    Map.of("sit", 900_000_000L, "walk", 60_000_000L),
                    Map.of("sit", 600_000_000L),
                    movement(110, 55_000_000, 9e9, 360_000_000, 600_000_000)),
                List.of(new Summary.Change("sit", "walk", 1)),
                2_640_000_000L,
                0,
                0,
                List.of(),
                List.of(),
                StudyValues.NONE)),
        new Stored("jobs.ArrivalSerializer", new Arrival.Accepted(stated), REJECTION));
  }

  private static Stored withProbabilities() {
    return new Stored(
        "operators.state.ResultSerializer",
        new Activity(
            STREAM,
            "m",
            1,
            "walk",
            0.75,
            null,
            List.of(),
            Map.of("steps", 2.0),
            Map.of("walk", 0.75, "sit", 0.25)),
        measured(2, Map.of()));
  }

  private static Activity measured(long timeMicros, Map<String, Double> measures) {
    return new Activity(STREAM, "m", timeMicros, "walk", 0.5, "swing", List.of("flat"), measures);
  }

  private static Stint stint(Totals totals, Wear wear) {
    return new Stint(
        new StreamId("s", ""),
        "",
        "walk",
        1,
        9_000_001,
        "sit",
        false,
        totals,
        Epochs.NONE,
        wear,
        Traits.NONE,
        false);
  }

  private static Totals stepsAndWear(long steps, long notWornMicros) {
    return Totals.NONE
        .with(StepMeter.STEP_COUNT, steps, 0)
        .with(MovementMeter.WEAR, notWornMicros, 0);
  }

  private static Totals movement(
      long steps, long steppingMicros, double enmoMgMicros, long wornMicros, long notWornMicros) {
    return stepsAndWear(steps, notWornMicros)
        .with(StepMeter.CADENCE_SPM, steps, steppingMicros)
        .with(MovementMeter.ENMO_MG, enmoMgMicros, wornMicros);
  }

  /** Writes the fixtures of a release into a new folder. */
  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    Path folder = Files.createDirectories(Path.of(args[0]));
    for (Stored stored :
        folder.endsWith("probabilities") ? List.of(withProbabilities()) : second()) {
      TypeSerializer<Object> serializer = current(stored);
      DataOutputSerializer out = new DataOutputSerializer(256);
      TypeSerializerSnapshot.writeVersionedSnapshot(out, serializer.snapshotConfiguration());
      for (Object value : stored.values()) {
        serializer.serialize(value, out);
      }
      Files.write(folder.resolve(stored.file()), out.getCopyOfBuffer());
    }
  }

  @SuppressWarnings("unchecked") // Each serializer is given only its own values.
  private static TypeSerializer<Object> current(Stored stored) throws ReflectiveOperationException {
    var constructor = Class.forName(stored.serializer()).getDeclaredConstructor();
    constructor.setAccessible(true);
    return (TypeSerializer<Object>) constructor.newInstance();
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void aReleasesBytesAreReadAndMigrated(String release, Stored stored) throws Exception {
    DataInputDeserializer in =
        new DataInputDeserializer(
            Files.readAllBytes(Path.of("src/test/resources/records", release, stored.file())));
    TypeSerializerSnapshot<Object> old =
        TypeSerializerSnapshot.readVersionedSnapshot(in, getClass().getClassLoader());
    TypeSerializer<Object> current = current(stored);
    assertThat(current.snapshotConfiguration().resolveSchemaCompatibility(old).isIncompatible())
        .isFalse();

    TypeSerializer<Object> reader = old.restoreSerializer();
    for (Object expected : stored.values()) {
      DataOutputSerializer migrated = new DataOutputSerializer(256);
      current.serialize(reader.deserialize(in), migrated);
      assertThat(current.deserialize(new DataInputDeserializer(migrated.getCopyOfBuffer())))
          .usingRecursiveComparison()
          .withEqualsForType(Totals::equals, Totals.class)
          .isEqualTo(expected);
    }
    assertThat(in.available()).isZero();
  }
}
