package io.kinestream.system.study;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes simulated recordings at 25 Hz, of spells in which the norm swings twice a second. */
final class DrawnDay {
  private final StringBuilder csv = new StringBuilder("time,acc_x,acc_y,acc_z\n");
  private final Random noise = new Random(1);
  private long row;

  DrawnDay(String start) {
    row = Instant.parse(start).getEpochSecond() * 25;
  }

  /** Adds a spell whose ENMO is about 318 mg for each g of the swing. With none, it lies still. */
  DrawnDay swing(int seconds, double g) {
    for (long end = row + 25L * seconds; row < end; row++) {
      double step = 4 * Math.PI * (row % 25) / 25;
      double norm = 1 + g * Math.sin(step) + 0.002 * noise.nextGaussian();
      double sway = Math.min(0.4, g) * 0.4 * Math.sin(step / 2);
      double pitch = Math.min(0.4, g) * (0.5 * Math.sin(step + 1.2) + 0.25 * Math.sin(2 * step));
      csv.append(row / 25).append(row % 25 < 3 ? ".0" : ".").append(row % 25 * 4);
      for (double share : new double[] {sway, pitch, Math.sqrt(1 - sway * sway - pitch * pitch)}) {
        csv.append(',')
            .append(
                BigDecimal.valueOf(
                        Math.round(1e4 * (norm * share + 0.001 * noise.nextGaussian())), 4)
                    .toPlainString());
      }
      csv.append('\n');
    }
    return this;
  }

  void write(Path file) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, csv);
  }

  /** A table's rows. No cell may hold a comma. */
  static List<Map<String, String>> rows(Path table) throws IOException {
    List<String[]> lines =
        Files.readAllLines(table).stream()
            .map(line -> line.replace("\"", "").split(",", -1))
            .toList();
    return lines.stream()
        .skip(1)
        .map(
            cells ->
                IntStream.range(0, cells.length)
                    .boxed()
                    .collect(Collectors.toMap(i -> lines.get(0)[i], i -> cells[i])))
        .toList();
  }

  /** What a program prints. It must succeed. */
  static String outputOf(Object... command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(Stream.of(command).map(String::valueOf).toList())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(printed).isZero();
    return printed;
  }
}
