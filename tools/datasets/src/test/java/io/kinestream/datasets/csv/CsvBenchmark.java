package io.kinestream.datasets.csv;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.kinestream.datasets.source.Extensions;
import io.kinestream.datasets.source.Source;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;

/**
 * Times the tokenizer and FastCSV in turn, on a simulated table of numbers. Run its main method on
 * the class path of this module's tests.
 */
final class CsvBenchmark {
  private static final int ROWS = 500_000;
  private static final int COLUMNS = 12;
  private static final int ROUNDS = 9;

  private CsvBenchmark() {}

  public static void main(String[] args) throws Exception {
    Path file = Files.createTempFile("kinestream-", ".csv");
    try {
      write(file);
      Map<String, Callable<Double>> readers = new LinkedHashMap<>();
      readers.put("tokenizer, cells only", () -> tokenizer(file, false));
      readers.put("FastCSV callback, cells only", () -> callback(file, false));
      readers.put("tokenizer, numbers", () -> tokenizer(file, true));
      readers.put("FastCSV callback, our number parser", () -> callback(file, true));
      readers.put("FastCSV records, Double.parseDouble", () -> records(file));
      for (Map.Entry<String, Callable<Double>> reader : readers.entrySet()) {
        double[] seconds = new double[ROUNDS];
        double sum = 0;
        for (int round = 0; round < ROUNDS; round++) {
          long start = System.nanoTime();
          sum = reader.getValue().call();
          seconds[round] = (System.nanoTime() - start) / 1e9;
        }
        Arrays.sort(seconds);
        System.out.printf(
            Locale.ROOT,
            "%-38s %5.0f MB/s (sum %.3f)%n",
            reader.getKey(),
            Files.size(file) / 1e6 / seconds[ROUNDS / 2],
            sum);
      }
    } finally {
      Files.delete(file);
    }
  }

  private static void write(Path file) throws IOException {
    Random random = new Random(1);
    try (Writer out = Files.newBufferedWriter(file)) {
      for (int cell = 1; cell <= ROWS * COLUMNS; cell++) {
        out.write(BigDecimal.valueOf(Math.round(random.nextGaussian() * 1e6), 5).toPlainString());
        out.write(cell % COLUMNS == 0 ? '\n' : ',');
      }
    }
  }

  private static double tokenizer(Path file, boolean parse) throws IOException {
    double sum = 0;
    Source source = new Source(file, null, "table.csv", Files.size(file), Extensions.of("csv"));
    try (CsvTokenizer tokens =
        new CsvTokenizer(source, null, (byte) ',', CsvTokenizer.Position.START)) {
      while (tokens.next()) {
        for (int cell = 0; cell < tokens.size(); cell++) {
          sum += parse ? tokens.number(cell, NumberStyle.POINT) : 1;
        }
      }
    }
    return sum;
  }

  private static double records(Path file) throws IOException {
    double sum = 0;
    try (CsvReader<CsvRecord> reader = CsvReader.builder().ofCsvRecord(file)) {
      for (CsvRecord row : reader) {
        for (int cell = 0; cell < row.getFieldCount(); cell++) {
          sum += Double.parseDouble(row.getField(cell));
        }
      }
    }
    return sum;
  }

  /** FastCSV's way to read without making a string of each cell. */
  private static double callback(Path file, boolean parse) throws IOException {
    double[] sum = {0};
    byte[] cell = new byte[64];
    AbstractBaseCsvCallbackHandler<Boolean> handler =
        new AbstractBaseCsvCallbackHandler<>() {
          @Override
          protected void handleField(
              int index, char[] text, int offset, int length, boolean quoted) {
            for (int i = 0; parse && i < length; i++) {
              cell[i] = (byte) text[offset + i];
            }
            sum[0] += parse ? NumberStyle.POINT.plain(cell, 0, length) : 1;
          }

          @Override
          protected Boolean buildRecord() {
            return true;
          }
        };
    try (CsvReader<Boolean> reader = CsvReader.builder().build(handler, file)) {
      reader.forEach(row -> {});
    }
    return sum[0];
  }
}
