package io.kinestream.operators.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kinestream.models.Activity;
import io.kinestream.models.Alert;
import io.kinestream.models.Intent;
import io.kinestream.models.Packet;
import io.kinestream.models.Reason;
import io.kinestream.models.Refusal;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.types.StringValue;
import org.junit.jupiter.api.Test;

class SerializersTest {
  private static final StreamId STREAM = new StreamId("Zoë", "");

  private static <T> void assertRoundTrip(TypeSerializer<T> serializer, List<T> values)
      throws IOException {
    DataOutputSerializer out = new DataOutputSerializer(64);
    for (T value : values) {
      serializer.serialize(value, out);
    }
    DataInputDeserializer in = new DataInputDeserializer(out.getCopyOfBuffer());
    TypeSerializer<T> reader = serializer.duplicate();
    for (T value : values) {
      assertThat(reader.deserialize(in)).usingRecursiveComparison().isEqualTo(value);
    }
    assertThat(in.available()).isZero();
  }

  /** A snapshot as a savepoint stores it, written out here so that a change of format shows. */
  private static TypeSerializerSnapshot<StreamId> stored(int version) throws IOException {
    DataOutputSerializer out = new DataOutputSerializer(64);
    out.writeUTF("io.kinestream.operators.state.VersionedSerializer$Snapshot");
    out.writeInt(1);
    out.writeUTF("io.kinestream.operators.state.StreamIdSerializer");
    out.writeInt(version);
    return TypeSerializerSnapshot.readVersionedSnapshot(
        new DataInputDeserializer(out.getCopyOfBuffer()), SerializersTest.class.getClassLoader());
  }

  @Test
  void packetsSurviveWhileTheirChannelsAndSizesChange() throws IOException {
    List<Refusal> refusals = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      float[] values = new float[1 + i * 7 % 13];
      Arrays.fill(values, i);
      Packet.Origin origin = i % 3 == 0 ? null : new Packet.Origin("topic" + i % 2, i, 1L << i);
      List<String> channels = i % 5 == 0 ? List.of() : List.of("c" + i % 11);
      refusals.add(
          new Refusal(
              new Packet(STREAM, -i, 0.5 + i, channels, 1, values, origin)
                  .withOrder(Packet.Order.ofBits(i)),
              Reason.LATE,
              "Too late."));
    }
    assertRoundTrip(new RefusalSerializer(), refusals);
  }

  @Test
  void aPacketOfVersion1StatesNeitherUnitsNorOrder() throws IOException {
    DataOutputSerializer names = new DataOutputSerializer(64);
    names.writeInt(1);
    StringValue.writeString("x", names);
    StringValue.writeString("samples", names);
    DataOutputSerializer out = new DataOutputSerializer(64);
    new StreamIdSerializer().serialize(STREAM, out);
    out.writeLong(7);
    out.writeDouble(50);
    out.writeInt(1);
    out.writeInt(names.length());
    out.write(names.getCopyOfBuffer());
    out.writeInt(1);
    out.writeInt(Integer.reverseBytes(Float.floatToIntBits(0.5f)));
    out.writeBoolean(true);
    out.writeInt(3);
    out.writeLong(9);

    assertThat(new PacketSerializer().deserialize(new DataInputDeserializer(out.getCopyOfBuffer())))
        .usingRecursiveComparison()
        .isEqualTo(
            new Packet(
                STREAM,
                7,
                50,
                List.of("x"),
                1,
                new float[] {0.5f},
                new Packet.Origin("samples", 3, 9)));
  }

  @Test
  void everyKindOfResultSurvives() throws IOException {
    assertRoundTrip(
        new ResultSerializer(),
        List.of(
            new Activity(STREAM, "m", 1, "walk", 0.5, null, List.of(), Map.of()),
            new Activity(STREAM, "m", 2, "walk", 0.6, "swing", List.of("flat", "scale"), Map.of()),
            new Activity(
                STREAM,
                "m",
                2,
                "walk",
                0.6,
                null,
                List.of(),
                Map.of("steps", 2.0),
                Map.of("walk", 0.6, "sit", 0.4)),
            new Transition(STREAM, "m", 3, "walk", "sit", 2, 0.7),
            new Intent(STREAM, "m", 4, "toe_off", "left", "ramp", 0.8, Intent.STRIDE),
            new Intent(STREAM, "m", 5, "toe_off", "unknown", "ramp", 0.8, "step"),
            Alert.raised(
                STREAM,
                "m",
                6,
                Alert.Type.FALL,
                2,
                0.9,
                Map.of("peak_g", 3.5),
                new Alert.Signal(1, List.of(0.5), List.of(-1.0), List.of(2.0))),
            Alert.raised(STREAM, "m", 7, Alert.Type.SILENT, 2, 1, Map.of(), null)
                .asDelayed()
                .cleared(9, Alert.ClearedBy.OPERATOR)));
  }

  @Test
  void aSnapshotAcceptsItsOwnVersionMigratesOlderAndRefusesNewer() throws IOException {
    TypeSerializerSnapshot<StreamId> current = new StreamIdSerializer().snapshotConfiguration();
    assertThat(current.resolveSchemaCompatibility(stored(1)).isCompatibleAsIs()).isTrue();
    assertThat(current.resolveSchemaCompatibility(stored(0)).isCompatibleAfterMigration()).isTrue();
    assertThat(current.resolveSchemaCompatibility(stored(2)).isIncompatible()).isTrue();
    assertThatThrownBy(stored(2)::restoreSerializer).hasMessageContaining("newer Kinestream");
  }
}
