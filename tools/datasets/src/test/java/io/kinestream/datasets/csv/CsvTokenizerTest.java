package io.kinestream.datasets.csv;

import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.writer.CsvWriter;
import io.kinestream.datasets.source.Extensions;
import io.kinestream.datasets.source.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CsvTokenizerTest {
  @TempDir Path folder;

  @Test
  void readsTheCellsThatFastCsvWrote() throws IOException {
    Random random = new Random(1);
    String[] insides = {"", "1.5", ",", "\"", "\"\"", "\n", "\r\n", " ", "é", "步"};
    List<List<String>> rows = new ArrayList<>();
    Path file = folder.resolve("quoted.csv");
    try (CsvWriter writer = CsvWriter.builder().build(file)) {
      // Enough rows to cross the read buffer's end many times.
      for (int row = 0; row < 20_000; row++) {
        rows.add(
            random
                .ints(1 + random.nextInt(5), 0, insides.length)
                .mapToObj(i -> "a" + insides[i] + "z")
                .toList());
        writer.writeRecord(rows.get(row));
      }
    }

    assertThat(cells(file, (byte) ',')).isEqualTo(rows);
  }

  @Test
  void splitsAtRunsOfBlanksWhichFastCsvDoesNot() throws IOException {
    Path file = Files.writeString(folder.resolve("aligned.txt"), "  1.0   2.0\t3.0\n");

    assertThat(cells(file, CsvTokenizer.BLANKS)).containsExactly(List.of("1.0", "2.0", "3.0"));
    try (CsvReader<CsvRecord> reader = CsvReader.builder().fieldSeparator(' ').ofCsvRecord(file)) {
      assertThat(reader.iterator().next().getFields()).contains("", "2.0\t3.0");
    }
  }

  private static List<List<String>> cells(Path file, byte separator) throws IOException {
    List<List<String>> rows = new ArrayList<>();
    Source source = new Source(file, null, "table.csv", Files.size(file), Extensions.of("csv"));
    try (CsvTokenizer tokens =
        new CsvTokenizer(source, null, separator, CsvTokenizer.Position.START)) {
      while (tokens.next()) {
        rows.add(IntStream.range(0, tokens.size()).mapToObj(tokens::text).toList());
      }
    }
    return rows;
  }
}
