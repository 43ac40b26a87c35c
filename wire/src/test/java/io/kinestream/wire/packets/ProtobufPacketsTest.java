package io.kinestream.wire.packets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.DescriptorProtos.FileDescriptorSet;
import com.google.protobuf.Descriptors;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.TextFormat;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Units;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Holds our reader and writer against what protoc made of the published packet.proto. */
class ProtobufPacketsTest {
  private static final Packet SAMPLE =
      new Packet(
          new StreamId("Zoë", "a1"),
          1_700_000_000_000_000L,
          59.5,
          List.of("acc_x", "acc_y", "acc_z"),
          3,
          new float[] {0.1f, 0, 0.98f, -2.5f, Float.NaN, 1e-7f},
          Records.ORIGIN);

  private final Records records = new Records(PacketFormat.PROTOBUF);

  private static byte[] resource(String name) throws IOException {
    try (InputStream in = ProtobufPacketsTest.class.getResourceAsStream(name)) {
      return in.readAllBytes();
    }
  }

  private static Descriptors.Descriptor descriptor() throws Exception {
    var file = FileDescriptorSet.parseFrom(resource("/protoc/packet.desc")).getFile(0);
    return Descriptors.FileDescriptor.buildFrom(file, new Descriptors.FileDescriptor[0])
        .findMessageTypeByName("Packet");
  }

  /** Messages that follow one another merge, which lets a test put fields in any order. */
  private static byte[] messages(String... texts) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (String text : texts) {
      DynamicMessage.Builder message = DynamicMessage.newBuilder(descriptor());
      TextFormat.merge(text, message);
      message.build().writeTo(bytes);
    }
    return bytes.toByteArray();
  }

  @Test
  void aFirstPacketSaysSoInBothFormats() throws Exception {
    Packet first = SAMPLE.withOrder(new Packet.Order(true, false));
    assertThat(
            DynamicMessage.parseFrom(descriptor(), PacketFormat.PROTOBUF.encode(first)).toString())
        .contains("first: true");
    for (PacketFormat format : PacketFormat.values()) {
      for (Packet sent : List.of(first, SAMPLE)) {
        assertThat(new Records(format).packet(format.encode(sent)).order()).isEqualTo(sent.order());
      }
    }
  }

  @Test
  void theStoredDescriptorIsThatOfThePublishedFile() throws Exception {
    String proto = new String(resource("/io/kinestream/wire/packet.proto"), UTF_8);
    List<String> fields =
        descriptor().getFields().stream()
            .map(
                field ->
                    (field.isMapField()
                            ? "map<string, string>"
                            : (field.isRepeated() ? "repeated " : "")
                                + field.getType().name().toLowerCase(Locale.ROOT))
                        + " "
                        + field.getName()
                        + " = "
                        + field.getNumber()
                        + ";")
            .toList();
    assertThat(proto.lines().filter(line -> line.matches(" +\\w.*;")).map(String::strip))
        .containsExactlyElementsOf(fields);
  }

  @Test
  void readsAndWritesTheBytesThatProtocWrites() throws IOException {
    byte[] bytes = resource("/protoc/packet.binpb");
    Records.assertSame(records.packet(bytes), SAMPLE);
    assertThat(PacketFormat.PROTOBUF.encode(SAMPLE)).isEqualTo(bytes);
  }

  @Test
  void readsFieldsInAnyOrderSplitUnpackedOrUnknown() throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(
        messages(
            "samples: [0.1, 0]",
            "channels: 'acc_x' rate_hz: 59.5",
            "samples: [0.98, -2.5, nan]",
            "session: 'a1'",
            "channels: ['acc_y', 'acc_z']",
            "time_us: 1700000000000000",
            "subject: 'Zoë'"));
    CodedOutputStream more = CodedOutputStream.newInstance(bytes);
    more.writeString(99, "from a later version");
    more.writeFloat(6, 1e-7f);
    more.flush();
    Records.assertSame(records.packet(bytes.toByteArray()), SAMPLE);
  }

  @Test
  void unitsAreProtobufsOwnMap() throws Exception {
    Map<String, String> units = Map.of("acc", "m/s²", "gyro", "deg/s");
    DynamicMessage parsed =
        DynamicMessage.parseFrom(
            descriptor(), PacketFormat.PROTOBUF.encode(SAMPLE.withUnits(units)));

    assertThat(parsed.getRepeatedFieldCount(parsed.getDescriptorForType().findFieldByName("units")))
        .isEqualTo(2);
    assertThat(records.packet(parsed.toByteArray()).units()).isEqualTo(units);
  }

  @Test
  void aSendersOwnSeventhFieldIsLeftForTheModelToJudge() throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(resource("/protoc/packet.binpb"));
    CodedOutputStream more = CodedOutputStream.newInstance(bytes);
    more.writeString(7, "firmware 2.1");
    more.flush();

    assertThat(records.packet(bytes.toByteArray()).units()).isEqualTo(Units.MALFORMED);
  }

  @Test
  void doesNotTakeALongerListOfChannelsForARememberedOne() throws Exception {
    String rest = "subject: 's' rate_hz: 1 samples: [1, 2, 3, 4, 5, 6] ";
    assertThat(records.packet(messages(rest + "channels: ['a', 'b']")).channels())
        .containsExactly("a", "b");
    assertThat(records.packet(messages(rest + "channels: ['a', 'b', 'c']")).channels())
        .containsExactly("a", "b", "c");
    assertThat(records.packet(messages(rest + "channels: ['a', 'b']")).channels())
        .containsExactly("a", "b");
  }

  @Test
  void cutsAnUnnamedPacketByTheModelsWidth() throws Exception {
    assertThat(
            records.packet(messages("subject: 's' rate_hz: 1 samples: [1, 2, 3, 4, 5, 6]")).rows())
        .isEqualTo(2);
    assertThat(records.rejection(messages("subject: 's' rate_hz: 1 samples: [1, 2]")).reason())
        .isEqualTo("ragged_rows");
  }

  @Test
  void rejectsWhatIsCutShortIncompleteOrPastALimit() throws Exception {
    byte[] whole = resource("/protoc/packet.binpb");
    assertThat(records.rejection(Arrays.copyOf(whole, whole.length - 1)).reason())
        .isEqualTo("malformed");
    assertThat(records.rejection(messages("subject: 's' samples: [1, 2, 3]")).detail())
        .contains("no rate_hz");
    assertThat(records.rejection(messages("channels: 'c' ".repeat(513))).reason())
        .isEqualTo("too_large");
    byte[] nestedGroups = new byte[100_000];
    Arrays.fill(nestedGroups, (byte) (9 << 3 | 3));
    assertThat(records.rejection(nestedGroups).reason()).isEqualTo("malformed");
  }
}
