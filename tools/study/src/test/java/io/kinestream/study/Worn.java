package io.kinestream.study;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Three axes at 50 Hz from eight in the morning, as a device would send or store them. */
record Worn(List<float[]> rows) {
  static final long START_MICROS = Instant.parse("2026-06-01T08:00:00Z").toEpochMilli() * 1000;
  static final int RATE_HZ = 50;
  static final List<String> CHANNELS = List.of("acc_x", "acc_y", "acc_z");

  /** Whole recordings of HAPT, one after another: postures, walking and stairs at the waist. */
  static Worn atTheWaist(String... experiments) throws IOException {
    List<float[]> rows = new ArrayList<>();
    for (String experiment : experiments) {
      lines("hapt.zip", "RawData/acc_" + experiment + ".txt")
          .forEach(line -> rows.add(row(line.split(" "), 0)));
    }
    return new Worn(rows.subList(0, rows.size() - rows.size() % RATE_HZ));
  }

  /** The first seconds of one activity of a SelfBACK subject, on the thigh. */
  static Worn onTheThigh(String activity, int seconds) throws IOException {
    return new Worn(
        lines("everyday.zip", "selfback-thigh/selfback026.csv").stream()
            .filter(line -> line.endsWith("," + activity))
            .limit((long) seconds * RATE_HZ)
            .map(line -> row(line.split(","), 2))
            .toList());
  }

  /** A simulated device that lies still. */
  static Worn onATable(int seconds) {
    Random noise = new Random(seconds);
    return new Worn(
        Stream.generate(
                () ->
                    new float[] {
                      noise.nextInt(9) / 1000f,
                      noise.nextInt(9) / 1000f,
                      1 + noise.nextInt(9) / 1000f
                    })
            .limit((long) seconds * RATE_HZ)
            .toList());
  }

  int seconds() {
    return rows.size() / RATE_HZ;
  }

  Worn then(Worn later) {
    return new Worn(Stream.concat(rows.stream(), later.rows.stream()).toList());
  }

  Worn between(int fromSecond, int toSecond) {
    return new Worn(rows.subList(fromSecond * RATE_HZ, toSecond * RATE_HZ));
  }

  /** Packets of a second each, as the gateway passes them on. */
  List<Packet> packets(String session, int fromSecond, int toSecond) {
    return between(fromSecond, toSecond).packetsAt(session, fromSecond * 1_000_000L, RATE_HZ);
  }

  List<Packet> packetsAt(String session, long offsetMicros, int rowsEach) {
    FloatBuffer values = FloatBuffer.allocate(3 * rows.size());
    rows.forEach(values::put);
    Packet whole =
        new Packet(
                new StreamId("ann", session),
                START_MICROS + offsetMicros,
                RATE_HZ,
                CHANNELS,
                values.array())
            .withOrder(new Packet.Order(false, true));
    return IntStream.iterate(0, row -> row < rows.size(), row -> row + rowsEach)
        .mapToObj(row -> whole.slice(row, Math.min(rows.size(), row + rowsEach)))
        .toList();
  }

  /** Writes a file whose clock starts some seconds after eight. */
  Path write(Path file, int offsetSeconds) throws IOException {
    StringBuilder text = new StringBuilder("subject,time,acc_x,acc_y,acc_z\n");
    long millis = START_MICROS / 1000 + offsetSeconds * 1000L;
    for (float[] row : rows) {
      text.append("ann,").append(millis).append(',').append(row[0]).append(',').append(row[1]);
      text.append(',').append(row[2]).append('\n');
      millis += 1000 / RATE_HZ;
    }
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  private static float[] row(String[] cells, int from) {
    return new float[] {
      Float.parseFloat(cells[from]),
      Float.parseFloat(cells[from + 1]),
      Float.parseFloat(cells[from + 2])
    };
  }

  private static List<String> lines(String archive, String name) throws IOException {
    String folder = System.getenv("KINESTREAM_DATA");
    assumeTrue(folder != null, "Set KINESTREAM_DATA to run the tests on real recordings.");
    try (FileSystem zip = FileSystems.newFileSystem(Path.of(folder, archive))) {
      return Files.readAllLines(zip.getPath(name));
    }
  }
}
