package io.kinestream.datasets;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.StreamId;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchivesAndLimitsTest {
  private static final String TABLE = "subject,time,emg\na,0,1\na,0.1,2\n";

  @TempDir Path folder;

  private Path zip(int level, Map<String, String> entries) throws IOException {
    Path file = folder.resolve("data.zip");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.setLevel(level);
      for (Map.Entry<String, String> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue().getBytes(StandardCharsets.UTF_8));
      }
    }
    return file;
  }

  @Test
  void filesOfOneNameStayApartAndClutterIsLeftOut() throws IOException {
    Read read =
        Read.of(
            zip(
                1,
                Map.of(
                    "mon/walk.csv",
                    TABLE,
                    "tue/walk.CSV",
                    TABLE,
                    "__MACOSX/mon/._walk.csv",
                    "junk",
                    "inner.zip",
                    "PK")));
    assertThat(read.streams())
        .containsExactly(new StreamId("a", "walk"), new StreamId("a", "tue/walk"));
    assertThat(read.notices()).singleElement().asString().contains("inner.zip", "left out");
  }

  @Test
  void aDamagedZipIsRefused() throws IOException {
    Path file = zip(0, Map.of("walk.csv", TABLE));
    String bytes = Files.readString(file, StandardCharsets.ISO_8859_1);
    Files.writeString(file, bytes.replace("0.1,2", "0.1,3"), StandardCharsets.ISO_8859_1);
    assertThat(Read.refusal(file)).contains("data.zip/walk.csv", "damaged");
    Files.writeString(file, bytes.substring(0, 70), StandardCharsets.ISO_8859_1);
    assertThat(Read.refusal(file)).contains("data.zip", "cut short");
  }

  @Test
  void aZipThatClaimsToExpandTooFarIsRefusedUnread() throws IOException {
    Path file = zip(1, Map.of("walk.csv", TABLE));
    int directory = Files.readString(file, StandardCharsets.ISO_8859_1).indexOf("PK\1\2");
    Files.write(
        file,
        ByteBuffer.wrap(Files.readAllBytes(file))
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(directory + 24, 1 << 30)
            .array());
    assertThat(Read.refusal(file)).contains("200 times");
  }

  @Test
  void linesColumnsAndFoldersHaveLimits() throws IOException {
    Path file = folder.resolve("wide.csv");
    assertThat(Read.refusal(Read.write(file, TABLE + "a,0.2," + "1".repeat(1 << 20))))
        .contains("line 4", "1 MiB");
    assertThat(Read.refusal(Read.write(file, TABLE + "a,0.2" + ",1".repeat(1024))))
        .contains("line 4", "1024 columns");
    String header =
        IntStream.range(0, 257).mapToObj(i -> ",c" + i).collect(Collectors.joining("", "time", ""));
    assertThat(
            Read.refusal(Read.write(file, Read.table(header, 2, i -> "0." + i + ",1".repeat(257)))))
        .contains("257 channels");
    Read.write(folder.resolve("deep/".repeat(18) + "walk.csv"), TABLE);
    assertThat(Read.refusal(folder)).contains("16 folders deep");
  }
}
