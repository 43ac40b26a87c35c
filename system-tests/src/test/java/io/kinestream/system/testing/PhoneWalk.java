package io.kinestream.system.testing;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A minute of a real recording from a phone at the waist: lying, getting up and walking.
 *
 * @param rows acceleration in g, at 50 Hz
 */
public record PhoneWalk(List<double[]> rows) {
  public static final double G = 9.80665;

  /** One axis of one row. */
  public interface Values {
    double at(int row, int axis);
  }

  public static PhoneWalk read() throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(RealData.file("hapt.zip"))) {
      return new PhoneWalk(
          Files.readAllLines(zip.getPath("RawData/acc_exp05_user03.txt"))
              .subList(6800, 9800)
              .stream()
              .map(
                  line ->
                      Stream.of(line.strip().split(" +"))
                          .mapToDouble(Double::parseDouble)
                          .toArray())
              .toList());
    }
  }

  /** The acceleration multiplied by a factor. */
  public Values times(double factor) {
    return (row, axis) -> factor * rows.get(row)[axis];
  }

  /** Gravity in g, as the mean of the last second. */
  public double gravity(int row, int axis) {
    return IntStream.rangeClosed(Math.max(0, row - 50), row)
        .mapToDouble(i -> rows.get(i)[axis])
        .average()
        .orElseThrow();
  }

  /** Writes a table of seconds since 1970 and three values. */
  public Path write(Path file, String header, Values values) throws IOException {
    return write(
        file, header, row -> BigDecimal.valueOf(170_000_000_000L + 2L * row, 2).toString(), values);
  }

  /** Writes a table whose rows have some cells before the three values. */
  public Path write(Path file, String header, IntFunction<String> clock, Values values)
      throws IOException {
    Files.createDirectories(file.getParent());
    return Files.writeString(
        file,
        IntStream.range(0, rows.size())
            .mapToObj(
                row ->
                    clock.apply(row)
                        + ","
                        + values.at(row, 0)
                        + ","
                        + values.at(row, 1)
                        + ","
                        + values.at(row, 2))
            .collect(Collectors.joining("\n", header + "\n", "\n")));
  }
}
