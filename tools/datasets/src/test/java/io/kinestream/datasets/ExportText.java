package io.kinestream.datasets;

import io.kinestream.datasets.reading.ReadOptions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.zip.GZIPOutputStream;

/** Makers' tables with made-up samples, each of which is 0.25, -0.5 and 0.75 g. */
final class ExportText {
  /** 2025-05-20T08:00Z, at which every table starts. */
  static final long START = 1_747_728_000_000_000L;

  static final String G = "0.25,-0.5,0.75";
  static final int ROWS = 400;

  private ExportText() {}

  /** The date of a row at 20 Hz, on a clock so many hours ahead of UTC. */
  static String date(int row, int hours) {
    return LocalDateTime.of(2025, 5, 20, 8 + hours, 0)
        .plusNanos(50_000_000L * row)
        .format(DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSS", Locale.ROOT));
  }

  static String days(int row, double firstDay) {
    return String.format(Locale.ROOT, "%.10f", firstDay + 1 / 3.0 + row / 20.0 / 86_400);
  }

  static String rows(IntFunction<String> row) {
    return Read.table("", ROWS, row).substring(1);
  }

  static String geneactivHeader() {
    return "Device Type,GENEActiv\0\0\nDevice Model,1.2\nDevice Unique Serial Code,012967\n\n"
        + "Measurement Frequency,20 Hz\nTime Zone,GMT +02:00\nSubject Notes,\"open\0\n"
        + "Units,\0\0\n".repeat(93);
  }

  static String geneactiv() {
    return geneactivHeader() + rows(i -> date(i, 2).replace('.', ':') + "," + G + ",12,0,29.5");
  }

  static String activPal(String counts) {
    return "sep=;\n\"Time\";\"Sample index\";\"X\";\"Y\";\"Z\"\n"
        + rows(i -> days(i, 45_797) + ";" + i + ";" + counts);
  }

  static String e4() {
    return "1747728000.000000, 1747728000.000000, 1747728000.000000\n20.000000, 20.000000, 20.000000\n"
        + rows(i -> "16,-32,48");
  }

  /** The phone stamps each half second's samples as they arrive. */
  static String polar(String unit, long firstNanos, String values) {
    return Read.table(
        "Phone timestamp;sensor timestamp [ns];X [%s];Y [%<s];Z [%<s]".formatted(unit),
        ROWS,
        i ->
            date(i / 10 * 10, 0).replace(' ', 'T')
                + ";"
                + (firstNanos + 50_000_000L * i)
                + ";"
                + values);
  }

  static String radar(String user, int firstRow) {
    return Read.table(
        "key.projectId,key.userId,key.sourceId,value.time,value.timeReceived,value.x,value.y,value.z",
        ROWS,
        i ->
            "demo,%s,s1,%s,%<s,%s".formatted(user, (START / 1000 + 50L * (firstRow + i)) / 1e3, G));
  }

  static String mhealth(int firstRow, int hours) {
    return Read.table("HEADER_TIME_STAMP,X,Y,Z", ROWS, i -> date(firstRow + i, hours) + "," + G);
  }

  static String mhealthPath(String subject, String data, int hour, int offset) {
    return "%s/MasterSynced/2025/05/20/%02d/GT9X-%s-NA.TAS1-%<s.2025-05-20-%2$02d-00-00-000-P%4$02d00.sensor.csv.gz"
        .formatted(subject, hour, data, offset);
  }

  static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(out)) {
      gzip.write(content);
    }
    return out.toByteArray();
  }

  static Path write(Path file, byte[] content) throws IOException {
    Files.createDirectories(file.toAbsolutePath().getParent());
    return Files.write(file, content);
  }

  /** Writes a text, gzipped if the name says so. */
  static Path write(Path file, String text) throws IOException {
    return write(file, file.toString().endsWith(".gz") ? gzip(bytes(text)) : bytes(text));
  }

  static ReadOptions study() {
    ReadOptions options = new ReadOptions().modelChannels(List.of("acc_x", "acc_y", "acc_z"));
    options.skipUnreadable = true;
    return options;
  }
}
