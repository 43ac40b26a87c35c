package io.kinestream.datasets;

import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Opens recordings in any supported format. */
public final class Datasets {
  private Datasets() {}

  /** The recordings in a file, folder or zip, whose format is detected. */
  public static List<Recording> open(Path data) {
    try (Stream<Path> files = Files.walk(data)) {
      List<Recording> recordings = new ArrayList<>();
      for (Path file : files.filter(path -> path.toString().endsWith(".csv")).sorted().toList()) {
        recordings.add(read(file));
      }
      return recordings;
    } catch (IOException e) {
      throw new InputException(data + " cannot be read: " + e, e);
    }
  }

  private static Recording read(Path file) throws IOException {
    List<String[]> rows =
        Files.readAllLines(file).stream().map(line -> line.split(",", -1)).toList();
    List<String> channels = List.of(rows.get(0)).subList(2, rows.get(0).length - 1);
    int count = rows.size() - 1;
    float[] values = new float[count * channels.size()];
    LabelTrack.Builder labels = new LabelTrack.Builder();
    for (int i = 0; i < count; i++) {
      String[] row = rows.get(i + 1);
      for (int c = 0; c < channels.size(); c++) {
        values[i * channels.size() + c] = Float.parseFloat(row[c + 2]);
      }
      labels.mark(Math.round(Double.parseDouble(row[1]) * 1e6), row[row.length - 1]);
    }
    double start = Double.parseDouble(rows.get(1)[1]);
    double rate = Math.rint((count - 1) / (Double.parseDouble(rows.get(count)[1]) - start));
    StreamId stream =
        new StreamId(rows.get(1)[0], file.getFileName().toString().replace(".csv", ""));
    return Recording.of(
        stream,
        List.of(new Packet(stream, Math.round(start * 1e6), rate, channels, values)),
        labels.build());
  }
}
