package io.kinestream.gateway.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.models.Activity;
import io.kinestream.models.Packet;
import io.kinestream.models.Refusal;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.align.Aligner;
import io.kinestream.models.runtime.align.AlignmentState;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PhoneFormatsTest {
  static final ServedModel ANY = ServedModel.unknown(List.of("still", "walking"));
  private static final long START_NANOS = 1_700_000_000_123_456_789L;
  private static final double G = 9.80665;

  private static ServedModel modelOf(List<String> channels) {
    return ServedModel.of(new Schema(channels, 50, List.of("a<b")));
  }

  /** Items of a sensor that reads z at some milliseconds, with their keys in the app's order. */
  static String items(String name, double z, boolean android, int... millis) {
    return IntStream.of(millis)
        .mapToObj(
            ms ->
                "{\"values\":{\"z\":"
                    + z
                    + ",\"y\":0,\"x\":0},"
                    + (android ? "\"accuracy\":3," : "")
                    + "\"time\":"
                    + (START_NANOS + ms * 1_000_000L)
                    + ",\"name\":\""
                    + name
                    + "\"}")
        .collect(Collectors.joining(","));
  }

  static byte[] message(int id, String... items) {
    return ("{\"messageId\":"
            + id
            + ",\"sessionId\":\"s\",\"deviceId\":\"d\",\"payload\":["
            + String.join(",", items)
            + "]}")
        .getBytes(UTF_8);
  }

  private static List<Packet> packets(Upload upload) {
    return upload.packets().stream().map(Upload.Encoded::packet).toList();
  }

  private static float upwards(boolean standardised, String... items) {
    Upload upload = SensorLogger.read(message(0, items), null, standardised, ANY);
    assertThat(upload.advice()).isEmpty();
    return packets(upload).get(0).values()[2];
  }

  @Test
  void aPhoneLyingFaceUpReadsPlusOneGFromEveryPlatformAndSetting() {
    String iosLinear = items("accelerometer", 0, false, 0, 10);
    assertThat(
            List.of(
                upwards(false, items("totalacceleration", G, true, 0, 10)),
                upwards(
                    false,
                    items("accelerometer", 0, true, 0, 10),
                    items("gravity", G, true, 3, 13)),
                upwards(false, items("accelerometeruncalibrated", G, true, 0, 10)),
                upwards(false, iosLinear, items("gravity", -G, false, 0, 10)),
                upwards(false, items("accelerometeruncalibrated", -1, false, 0, 10)),
                upwards(true, iosLinear, items("gravity", G, false, 0, 10)),
                upwards(
                    false,
                    iosLinear,
                    items("gravity", G, false, 0, 10),
                    items("accelerometeruncalibrated", G, false, 0, 10))))
        .containsOnly(1f);
  }

  @Test
  void readingsAreSortedCutAtAHoleAndOnlyTheVeryFirstPacketSaysSo() {
    int[] millis = IntStream.range(0, 30).filter(i -> i != 9).map(i -> 20 * (29 - i)).toArray();
    List<Packet> packets =
        packets(
            SensorLogger.read(
                message(0, items("totalacceleration", G, true, millis)), null, false, ANY));
    assertThat(packets)
        .extracting(Packet::timeMicros)
        .containsExactly(1_700_000_000_123_456L, 1_700_000_000_543_456L);
    assertThat(packets).extracting(Packet::rows).containsExactly(20, 9);
    assertThat(packets).extracting(Packet::rateHz).containsOnly(50.0);
    assertThat(packets).extracting(Packet::stream).containsOnly(new StreamId("d", "s"));
    assertThat(packets).extracting(packet -> packet.order().first()).containsExactly(true, false);
    assertThat(
            packets(
                    SensorLogger.read(
                        message(1, items("totalacceleration", G, true, 0)), "p", false, ANY))
                .get(0))
        .matches(packet -> !packet.order().first() && packet.stream().subject().equals("p"));
  }

  @Test
  void jitteryMessagesAtAnOddRateMakeOneUnbrokenStream() {
    Random random = new Random(3);
    Aligner aligner = new Aligner(new Schema(PhoneMotion.ACCELEROMETER, 25, List.of()));
    AlignmentState state = new AlignmentState();
    List<Boolean> starts = new ArrayList<>();
    AtomicInteger rows = new AtomicInteger();
    Aligner.Output output =
        new Aligner.Output() {
          @Override
          public void samples(StreamId stream, int timeline, boolean fresh, Frames samples) {
            starts.add(fresh);
            rows.addAndGet(samples.count());
          }

          @Override
          public void refused(Refusal refusal) {
            throw new AssertionError(refusal.detail());
          }
        };
    for (int id = 0; id < 60; id++) {
      int[] millis =
          IntStream.range(104 * id, 104 * id + 104)
              .map(i -> (int) (i * 9.6 + 4 * random.nextDouble()))
              .toArray();
      packets(
              SensorLogger.read(
                  message(id, items("totalacceleration", G, true, millis)), null, false, ANY))
          .forEach(packet -> aligner.accept(state, packet, output));
    }
    assertThat(starts).containsOnlyOnce(true);
    assertThat(rows.get()).isCloseTo((int) (60 * 104 * 9.6 / 40), within(2));
  }

  @Test
  void theUserIsToldWhatToTurnOn() {
    String total = items("totalacceleration", G, true, 0, 10);
    assertThat(advice(ANY, items("accelerometer", 0, false, 0))).startsWith("Turn on Gravity");
    assertThat(advice(ANY, "{\"name\":\"location\",\"values\":{\"latitude\":1}}"))
        .startsWith("Turn on Accelerometer and Gravity");
    assertThat(advice(modelOf(PhoneMotion.CHANNELS), total)).startsWith("Turn on Gyroscope");
    assertThat(advice(modelOf(PhoneMotion.CHANNELS), total, items("gyroscope", 1, true, 5)))
        .isEmpty();
    assertThat(advice(modelOf(List.of("acc_x", "emg")), total)).contains("emg");
    assertThat(advice(ANY, items("totalacceleration", G, true, 0, 200, 400)))
        .startsWith("Raise the sampling rate");
    assertThat(advice(ANY, "{\"name\":\"test\"}")).isEmpty();
  }

  private static String advice(ServedModel model, String... items) {
    return SensorLogger.read(message(0, items), null, false, model).advice();
  }

  @Test
  void aBadItemIsNamed() {
    assertThatThrownBy(
            () ->
                advice(
                    ANY,
                    items("gravity", G, true, 0),
                    "{\"name\":\"gravity\",\"time\":1,\"values\":{\"x\":\"a\"}}"))
        .hasMessageContaining("payload[1].values");
    assertThatThrownBy(() -> advice(ANY, "{\"name\":\"gravity\",\"values\":{}}"))
        .hasMessageContaining("payload[0].time");
  }

  static final String PHYPHOX_POST =
      """
      {"acc_x":[0,0,0,null],"acc_y":[0,0,0,0],"acc_z":[9.80665,9.80665,9.80665,9.80665],
       "acc_t":[4.96,4.98,5.0,5.02],"gyro_x":[1,3],"gyro_y":[0,0],"gyro_z":[0,0],"gyro_t":[4.95,4.97],
       "time":{"now":1700000100,"events":[{"event":"START","experimentTime":0,"systemTime":1700000000},
        {"event":"PAUSE","experimentTime":5,"systemTime":1700000005},
        {"event":"START","experimentTime":5,"systemTime":1700000090.5}]}}""";

  @Test
  void aPauseInPhyphoxStartsASessionOnTheCalendarsClock() {
    List<Packet> packets = packets(Phyphox.read(PHYPHOX_POST.getBytes(UTF_8), "p"));
    assertThat(packets)
        .extracting(Packet::timeMicros)
        .containsExactly(1_700_000_004_960_000L, 1_700_000_090_500_000L);
    assertThat(packets).extracting(packet -> packet.order().first()).containsExactly(false, true);
    assertThat(packets).extracting(Packet::stream).doesNotHaveDuplicates();
    assertThat(packets.get(0).values()).containsExactly(0, 0, 1, 2, 0, 0, 0, 0, 1, 3, 0, 0);
    assertThat(packets.get(1).values()[3]).isNaN();
    assertThatThrownBy(
            () -> Phyphox.read(PHYPHOX_POST.replace("[0,0,0,0]", "[0]").getBytes(UTF_8), "p"))
        .hasMessageContaining("acc_y");
  }

  @Test
  void aPhyphoxAxisThatIsOutOfStepIsMissingAndCostsTheOthersNoReading() {
    for (String axis : List.of("[7,1,2,3,4]", "[2,3,4]")) {
      String post = PHYPHOX_POST.replace("[0,0,0,0]", axis);
      List<Packet> packets = packets(Phyphox.read(post.getBytes(UTF_8), "p"));
      assertThat(packets).extracting(Packet::rows).containsExactly(2, 2);
      assertThat(packets.get(0).values())
          .containsExactly(0, Float.NaN, 1, 2, 0, 0, 0, Float.NaN, 1, 3, 0, 0);
    }
  }

  @Test
  void theExperimentIsXmlThatSendsWhatWeReadAndNamesWhatWeAnswer() throws Exception {
    ServedModel model = modelOf(PhoneMotion.ACCELEROMETER);
    var file =
        javax.xml.parsers.DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(
                new ByteArrayInputStream(
                    PhyphoxExperiment.file("http://h/?a=1&b=\"", "http://h/p", model)
                        .getBytes(UTF_8)));
    var xpath = javax.xml.xpath.XPathFactory.newInstance().newXPath();
    assertThat(xpath.evaluate("//connection/@address", file)).isEqualTo("http://h/?a=1&b=\"");
    for (String buffer : Phyphox.BUFFERS) {
      assertThat(
              xpath.evaluate(
                  "//send[@keep='false'][. = //container][@id = '" + buffer + "']", file))
          .isEqualTo(buffer);
      // One module moves all of a sensor's buffers, each to the output at its own place.
      String type = buffer.startsWith("acc") ? "accelerometer" : "gyroscope";
      String sensor = "//sensor[@type = '" + type + "']/output";
      String filter = "/phyphox/analysis/rangefilter[count(input[. = " + sensor + "]) = 4]";
      String written = sensor + "[@component = '" + buffer.charAt(buffer.length() - 1) + "']";
      String input = filter + "/input[@keep='false'][. = //container][. = " + written + "]";
      assertThat(xpath.evaluate("count(" + input + ")", file)).isEqualTo("1");
      String place = "count(" + input + "/preceding-sibling::input) + 1";
      assertThat(xpath.evaluate(filter + "/output[" + place + "][@append='true']", file))
          .isEqualTo(buffer);
    }
    assertThat(xpath.evaluate("count(//send[. = //sensor/output])", file)).isEqualTo("0");
    Activity activity =
        new Activity(new StreamId("p", ""), "m", 0, "a<b", 0.5, null, List.of(), Map.of());
    assertThat(PhyphoxExperiment.answer(Optional.of(activity), model).toString())
        .isEqualTo("{\"activity\":0,\"confidence\":50}");
    assertThat(xpath.evaluate("//map[@min <= 0 and @max >= 0]", file)).isEqualTo("a<b");
  }
}
