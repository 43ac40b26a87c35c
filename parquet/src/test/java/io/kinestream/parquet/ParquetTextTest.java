package io.kinestream.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Other programs' tables, of which DuckDB is the writer here. */
class ParquetTextTest {
  @TempDir Path folder;

  private Path written(String select, String options) throws SQLException {
    Path file = folder.resolve("a.parquet");
    DuckDb.query("COPY (" + select + ") TO FILE (FORMAT parquet, " + options + ")", file);
    return file;
  }

  private static List<String> lines(Path file) throws IOException {
    try (InputStream in = new ParquetText(ByteRanges.of(file))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
    }
  }

  @ParameterizedTest
  @CsvSource({"uncompressed,V1", "snappy,V1", "gzip,V2", "zstd,V2", "lz4_raw,V1"})
  void readsEveryRowOfSeveralGroups(String codec, String version) throws IOException, SQLException {
    Path file =
        written(
            "SELECT i, nullif(i % 7, 0) / 4 AS x, 's' || i // 1000 AS s FROM range(5000) t(i)",
            "ROW_GROUP_SIZE 2048, COMPRESSION " + codec + ", PARQUET_VERSION " + version);
    assertThat(lines(file))
        .startsWith("\"i\",\"x\",\"s\"")
        .containsSequence(
            IntStream.range(0, 5000)
                .mapToObj(i -> i + "," + (i % 7 == 0 ? "" : i % 7 / 4.0) + ",\"s" + i / 1000 + '"')
                .toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "TIMESTAMP_MS '2025-05-20 08:00:00.02' | 2025-05-20T08:00:00.020000000",
        "TIMESTAMP_NS '1969-12-31 23:59:59.000000001' | 1969-12-31T23:59:59.000000001",
        "TIMESTAMPTZ '2025-05-20 10:00:00.5+02' | 2025-05-20T08:00:00.500000000Z",
        "DATE '2025-05-20' | 2025-05-20",
        "TIME '08:00:00.25' | 08:00:00.25",
        "-1.25::DECIMAL(8,3) | -1.250",
        "-1.25::DECIMAL(30,3) | -1.250",
        "0.1::FLOAT | 0.1",
        "4000000000::UINTEGER | 4000000000",
        "'a \"b\", é' | \"a \"\"b\"\", é\"",
        "{'x': 1, 'y': NULL::INT, 'list': [1, 2], 'z': true} | 1,,,true"
      })
  void writesEachTypeAsWhatItMeans(String value, String cells) throws IOException, SQLException {
    assertThat(lines(written("SELECT " + value + " AS v", "COMPRESSION snappy"))).endsWith(cells);
  }

  @Test
  void namesAnUnknownCodecAndDamage() throws IOException, SQLException {
    String select = "SELECT sqrt(i) FROM range(5000) t(i)";
    Path brotli = written(select, "COMPRESSION brotli");
    assertThatThrownBy(() -> lines(brotli))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("BROTLI");
    Path file = written(select, "COMPRESSION gzip");
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 2] ^= 1;
    Files.write(file, bytes);
    assertThatThrownBy(() -> lines(file))
        .isInstanceOf(IOException.class)
        .hasMessage("it is damaged");
  }
}
