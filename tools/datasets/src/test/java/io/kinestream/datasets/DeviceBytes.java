package io.kinestream.datasets;

import io.kinestream.datasets.devices.CwaWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Devices' files with made-up samples, laid out as their makers describe. */
final class DeviceBytes {
  /** 2019-09-17T18:40 on the device's clock. */
  static final int START = 1_568_745_600;

  static final String INFO =
      "Serial Number: NEO1\r\nFirmware: 3.0.0\r\nSample Rate: 30\r\nStart Date: 637043424000000000\r\nDownload Date: 637043448050000000\r\nTimeZone: -04:00:00\r\n";

  private DeviceBytes() {}

  /**
   * An AX3 that was set to 100 Hz and runs at 97.5, from half past midnight before a change of
   * clocks.
   */
  static byte[] cwa(int blocks) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    CwaWriter writer = new CwaWriter(out);
    float[] values = new float[3 * CwaWriter.BLOCK_ROWS];
    for (int block = 0; block < blocks; block++) {
      Arrays.fill(values, block / 8f - 3);
      writer.write(
          LocalDateTime.of(2025, 3, 30, 1, 59, 50).plusNanos(Math.round(block * 120e9 / 97.5)),
          values);
    }
    return out.toByteArray();
  }

  static byte[] record(int type, int second, byte... payload) {
    ByteBuffer record = ByteBuffer.allocate(payload.length + 9).order(ByteOrder.LITTLE_ENDIAN);
    record
        .put((byte) 0x1e)
        .put((byte) type)
        .putInt(START + second)
        .putShort((short) payload.length)
        .put(payload);
    int sum = 0;
    for (byte each : record.array()) {
      sum ^= each;
    }
    return record.put((byte) ~sum).array();
  }

  /** One second at 30 Hz of the same three counts. */
  static byte[] second(int second, int x, int y, int z) {
    ByteBuffer payload = ByteBuffer.allocate(180).order(ByteOrder.LITTLE_ENDIAN);
    while (payload.hasRemaining()) {
      payload.putShort((short) x).putShort((short) y).putShort((short) z);
    }
    return record(0x1a, second, payload.array());
  }

  static byte[] join(byte[]... parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }

  static byte[] gt3x(String member, byte[] content, String info) throws IOException {
    return zip(
        List.of(
            Map.entry(member, content),
            Map.entry("info.txt", info.getBytes(StandardCharsets.UTF_8))));
  }

  static byte[] zip(List<Map.Entry<String, byte[]>> members) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(out)) {
      zip.setLevel(0);
      for (Map.Entry<String, byte[]> member : members) {
        zip.putNextEntry(new ZipEntry(member.getKey()));
        zip.write(member.getValue());
      }
    }
    return out.toByteArray();
  }

  /** Pages of 3 s at 100 Hz, in which every sample is 1, -1 and 0.5 g. */
  static String geneactiv(int pages) {
    StringBuilder text =
        new StringBuilder(
            "Device Identity\r\nDevice Unique Serial Code:1\0\0\r\nNotes:\"open\r\nMeasurement Frequency:100 Hz\r\nTime Zone:GMT -03:30\r\n");
    "xyz".chars().forEach(axis -> text.append("%c gain:25600\r\n%<c offset:0\r\n".formatted(axis)));
    for (int page = 0; page < pages; page++) {
      text.append(
              "Recorded Data\r\nPage Time:2020-01-01 00:00:%02d:500\r\nMeasurement Frequency:100\r\n"
                  .formatted(3 * page))
          .append("100F00080004".repeat(300))
          .append("\r\n");
    }
    return text.toString();
  }

  static String actiLife(String epoch, String rows) {
    return "------------ Data File Created By ActiGraph GT3X+ ActiLife v6 date format dd.MM.yyyy at 30 Hz  Filter Normal -----------\nSerial Number: NEO1\nStart Time 18:40:00\nStart Date 05.09.2019\nEpoch Period (hh:mm:ss) "
        + epoch
        + "\n--------------------------------------------------\n"
        + rows;
  }

  /** A workbook whose first column has a date's format, from the XML of each sheet's rows. */
  static byte[] workbook(Map<String, String> sheets) throws IOException {
    return workbook(sheets, parts -> {});
  }

  /** The same, after a change to the text of its parts. */
  static byte[] workbook(Map<String, String> sheets, Consumer<Map<String, String>> change)
      throws IOException {
    String relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    String type = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
    Map<String, String> parts = new TreeMap<>();
    StringBuilder list = new StringBuilder();
    StringBuilder links = new StringBuilder();
    new TreeMap<>(sheets)
        .forEach(
            (name, rows) -> {
              int id = parts.size() + 1;
              list.append("<sheet name='%s' sheetId='%d' r:id='r%<d'/>".formatted(name, id));
              links.append(
                  "<Relationship Id='r%d' Type='%s/worksheet' Target='worksheets/s%1$d.xml'/>"
                      .formatted(id, relations));
              parts.put(
                  "xl/worksheets/s" + id + ".xml",
                  "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
            });
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns:r='" + relations + "'><sheets>" + list + "</sheets></workbook>");
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
    parts.put(
        "xl/styles.xml",
        "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='dd/mm/yyyy hh:mm'/></numFmts><cellXfs><xf numFmtId='0'/><xf numFmtId='164'/></cellXfs></styleSheet>");
    parts.put(
        "[Content_Types].xml",
        "<Types><Override PartName='/xl/workbook.xml' ContentType='%ssheet.main+xml'/><Override PartName='/xl/styles.xml' ContentType='%<sstyles+xml'/></Types>"
            .formatted(type));
    change.accept(parts);
    return zip(
        parts.entrySet().stream()
            .map(part -> Map.entry(part.getKey(), part.getValue().getBytes(StandardCharsets.UTF_8)))
            .toList());
  }

  /** A sheet's rows of a time and three axes, 50 a second from 2025-05-20T08:00. */
  static String sheet(int rows) {
    StringBuilder xml = new StringBuilder("<row r='2'>");
    List<String> names = List.of("time", "x", "y", "z");
    for (int column = 0; column < 4; column++) {
      xml.append(
          "<c r='%c2' t='inlineStr'><is><t>%s</t></is></c>"
              .formatted('A' + column, names.get(column)));
    }
    xml.append("</row>");
    for (int i = 0; i < rows; i++) {
      xml.append(
          String.format(
              Locale.ROOT,
              "<row r='%d'><c r='A%1$d' s='1'><v>%.10f</v></c><c r='B%1$d'><v>%d</v></c><c r='D%1$d'><f>1/4</f><v>0.25</v></c></row>",
              i + 3,
              45_797 + 1 / 3.0 + i / 50.0 / 86_400,
              i));
    }
    return xml.toString();
  }
}
