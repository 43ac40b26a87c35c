package io.kinestream.datasets;

import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assertions;

/** Everything that reading some data gave. */
record Read(Dataset dataset, List<Packet> packets, List<LabelTrack> labels, List<String> notices) {
  static Read of(Path data) {
    return of(data, new ReadOptions());
  }

  static Read of(Path data, ReadOptions options) {
    List<String> notices = new ArrayList<>();
    Dataset dataset =
        Datasets.open(
            data,
            options,
            new Progress() {
              @Override
              public void notice(String message) {
                notices.add(message);
              }
            });
    List<Packet> packets = new ArrayList<>();
    List<LabelTrack> labels =
        dataset.recordings().stream().map(recording -> recording.read(packets::add)).toList();
    return new Read(dataset, packets, labels, notices);
  }

  static String refusal(Path data, ReadOptions options) {
    return String.valueOf(
        Assertions.assertThrows(InputException.class, () -> of(data, options)).getMessage());
  }

  static String refusal(Path data) {
    return refusal(data, new ReadOptions());
  }

  static String table(String header, int rows, IntFunction<String> row) {
    return header
        + "\n"
        + IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n", "", "\n"));
  }

  static Path write(Path file, String text) throws IOException {
    Files.createDirectories(file.toAbsolutePath().getParent());
    return Files.writeString(file, text);
  }

  List<StreamId> streams() {
    return dataset.recordings().stream().map(Recording::stream).toList();
  }

  List<String> channels() {
    return packets.stream().flatMap(packet -> packet.channels().stream()).distinct().toList();
  }

  List<Double> rates() {
    return packets.stream().map(Packet::rateHz).distinct().toList();
  }

  List<Long> times() {
    return packets.stream()
        .flatMap(packet -> IntStream.range(0, packet.rows()).mapToObj(packet::timeOf))
        .toList();
  }

  List<Float> values(String channel) {
    List<Float> values = new ArrayList<>();
    for (Packet packet : packets) {
      int column = packet.channels().indexOf(channel);
      for (int row = 0; column >= 0 && row < packet.rows(); row++) {
        values.add(packet.values()[row * packet.width() + column]);
      }
    }
    return values;
  }

  /** The first recording's marks, as "time label". */
  List<String> marks() {
    return labels.get(0).marks().stream()
        .map(mark -> (mark.timeMicros() + " " + mark.label()).strip())
        .toList();
  }
}
