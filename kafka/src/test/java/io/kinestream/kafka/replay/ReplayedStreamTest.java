package io.kinestream.kafka.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReplayedStreamTest {
  private static final StreamId STREAM = new StreamId("s", "a");

  private static Packet packet(String channel, long millis, double rateHz, int rows) {
    return new Packet(STREAM, millis * 1000, rateHz, List.of(channel), new float[rows]);
  }

  private static Recording recording(Packet... packets) {
    return Recording.of(STREAM, List.of(packets), new LabelTrack.Builder().build());
  }

  /** Each packet as "channel, start in ms, samples, due in ms". */
  private static List<String> play(Recording... recordings) {
    List<String> sent = new ArrayList<>();
    try (ReplayedStream wearer = new ReplayedStream(List.of(recordings), ReplayOptions.DEFAULT)) {
      while (wearer.advance()) {
        Packet packet = wearer.packetAs(STREAM);
        sent.add(
            packet.channels().get(0)
                + " "
                + packet.timeMicros() / 1000
                + " "
                + packet.rows()
                + " "
                + wearer.dueMicros() / 1000);
      }
    }
    return sent;
  }

  @Test
  void interleavesSensorsAndSendsEachPacketWhenItIsFull() {
    assertThat(play(recording(packet("acc", 0, 50, 25), packet("emg", 10, 100, 40))))
        .containsExactly(
            "acc 0 10 200", "emg 10 20 210", "acc 200 10 400", "emg 210 20 410", "acc 400 5 500");
  }

  @Test
  void playsRecordingsInTurnAndShortensLongPauses() {
    assertThat(
            play(
                recording(packet("acc", 5000, 50, 10), packet("acc", 3_600_000, 50, 10)),
                recording(),
                recording(packet("acc", 0, 50, 10))))
        .containsExactly("acc 5000 10 200", "acc 3600000 10 10400", "acc 0 10 10600");
  }

  @Test
  void keepsTheOrderOfASensorWhoseClockStepsBack() {
    assertThat(play(recording(packet("acc", 90_000, 50, 20), packet("acc", 0, 50, 10))))
        .containsExactly("acc 90000 10 200", "acc 90200 10 400", "acc 0 10 600");
  }
}
