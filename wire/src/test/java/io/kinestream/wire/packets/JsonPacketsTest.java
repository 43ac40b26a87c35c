package io.kinestream.wire.packets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Units;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class JsonPacketsTest {
  private static final String HEAD = "'subject':'s','time_us':1,'rate_hz':50";

  private final Records records = new Records(PacketFormat.JSON);

  private static byte[] json(String singleQuoted) {
    return singleQuoted.replace('\'', '"').getBytes(UTF_8);
  }

  @Test
  void readsFieldsInAnyOrderAndIgnoresUnknownOnes() {
    Packet packet =
        records.packet(
            json(
                "\uFEFF{'samples':[[0.1,null],[-2,NaN]],'battery':{'cells':[1,{}]},'channels':['b','a'],"
                    + "'rate_hz':59.5,'session':null,'time_us':1.7e15,'subject':17}\n"));
    Records.assertSame(
        packet,
        new Packet(
            new StreamId("17", ""),
            1_700_000_000_000_000L,
            59.5,
            List.of("b", "a"),
            2,
            new float[] {0.1f, Float.NaN, -2, Float.NaN},
            Records.ORIGIN));
  }

  @Test
  void unitsAreReadAndWritten() {
    Packet packet =
        records.packet(
            json(
                "{"
                    + HEAD
                    + ",'units':{'acc':'m/s^2','gyro':'deg/s','mag':null},'samples':[[1]]}"));

    assertThat(packet.units()).isEqualTo(Map.of("acc", "m/s^2", "gyro", "deg/s"));
    assertThat(records.packet(PacketFormat.JSON.encode(packet)).units()).isEqualTo(packet.units());
  }

  @Test
  void unitsOfAnotherShapeAreLeftForTheModelToJudge() {
    for (String units : List.of("'g'", "['g',{}]", "{'acc':{'x':'g'},'gyro':'rpm'}", "{'acc':2}")) {
      assertThat(
              records.packet(json("{" + HEAD + ",'units':" + units + ",'samples':[[1]]}")).units())
          .isEqualTo(Units.MALFORMED);
    }
  }

  @Test
  void leavesTheChannelsOfAnUnnamedPacketToTheModel() {
    records.packet(json("{" + HEAD + ",'channels':['a'],'samples':[[1]]}"));
    Packet packet = records.packet(json("{" + HEAD + ",'samples':[[1,2]]}"));
    assertThat(packet.channels()).isEmpty();
    assertThat(packet.width()).isEqualTo(2);
  }

  static Stream<Arguments> badRecords() {
    return Stream.of(
        Arguments.of("", "malformed", "not a JSON object"),
        Arguments.of("[1]", "malformed", "not a JSON object"),
        Arguments.of("{" + HEAD + ",'samples':[[1", "malformed", "not JSON at byte"),
        Arguments.of("{" + HEAD + ",'samples':[[1]]}{}", "malformed", "More follows"),
        Arguments.of("{'time_us':1,'rate_hz':50,'samples':[[1]]}", "missing_field", "subject"),
        Arguments.of("{'subject':'s','rate_hz':50,'samples':[[1]]}", "missing_field", "time_us"),
        Arguments.of("{'subject':'s','time_us':1,'samples':[[1]]}", "missing_field", "rate_hz"),
        Arguments.of("{" + HEAD + ",'samples':[]}", "missing_field", "samples"),
        Arguments.of("{'subject':{}}", "invalid_field", "subject must be text"),
        Arguments.of("{'time_us':'noon'}", "invalid_field", "time_us must be a number"),
        Arguments.of("{" + HEAD + ",'rate_hz':-1,'samples':[[1]]}", "invalid_field", "rate_hz"),
        Arguments.of("{" + HEAD + ",'channels':'a'}", "invalid_field", "array of names"),
        Arguments.of("{" + HEAD + ",'samples':[1,2]}", "invalid_field", "array of arrays"),
        Arguments.of("{" + HEAD + ",'samples':[[1,'x']]}", "invalid_field", "Value 2 of sample 1"),
        Arguments.of("{" + HEAD + ",'samples':[[1,2],[3]]}", "ragged_rows", "Sample 2 has 1"),
        Arguments.of(
            "{" + HEAD + ",'channels':['a'],'samples':[[1,2]]}", "ragged_rows", "1 channels"),
        Arguments.of("{'subject':'" + "s".repeat(257) + "'}", "too_large", "subject has 257"),
        Arguments.of("{'x':" + "[".repeat(16) + "]".repeat(16) + "}", "too_large", "nesting"),
        Arguments.of("{'samples':[[" + "1,".repeat(512) + "1]]}", "too_large", "512 channels"),
        Arguments.of(
            "{'samples':[" + "[1],".repeat(20_000) + "[1]]}", "too_large", "20000 samples"),
        Arguments.of(" ".repeat(1 << 20) + "{}", "too_large", "1048578 bytes"));
  }

  @ParameterizedTest(name = "{1}: {2}")
  @MethodSource("badRecords")
  void rejectsWithTheReasonAndTheCause(String record, String reason, String detail) {
    Rejection rejection = records.rejection(json(record));
    assertThat(rejection.reason()).isEqualTo(reason);
    assertThat(rejection.detail()).contains(detail);
  }

  @Test
  void aRejectionNamesItsPlaceAndKeepsItsPayload() throws IOException {
    JsonNode text =
        new ObjectMapper().readTree(records.rejection("héllo".getBytes(UTF_8)).toJson());
    assertThat(text.get("topic").asText() + text.get("partition") + ":" + text.get("offset"))
        .isEqualTo("samples2:41");
    assertThat(text.get("subject").asText()).isEqualTo("key");
    assertThat(text.get("payload").asText()).isEqualTo("héllo");

    byte[] binary = {(byte) 0xFF, 0, 1};
    byte[] stored = records.rejection(binary).toJson();
    assertThat(new String(stored, UTF_8))
        .contains("\"payload\":\"/wAB\",\"payload_encoding\":\"base64\"");
    assertThat(Rejection.fromJson(stored).payload()).isEqualTo(binary);
  }

  @Test
  void theRejectionOfAnyRecordFitsInARecord() {
    Rejection rejection = records.rejection(new byte[3 << 20]);
    assertThat(rejection.payloadBytes()).isEqualTo(3 << 20);
    assertThat(rejection.toJson().length).isLessThan(1_000_000);
  }

  @Test
  void rejectsATombstone() {
    Rejection rejection = Rejection.fromJson(records.rejection(null).toJson());
    assertThat(rejection.reason()).isEqualTo("tombstone");
    assertThat(rejection.payload()).isNull();
  }
}
