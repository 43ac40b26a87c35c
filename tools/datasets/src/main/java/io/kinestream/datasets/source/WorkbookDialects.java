package io.kinestream.datasets.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;

/**
 * Opens the valid workbooks that fastexcel refuses: those with no styles, with ISO date cells, or
 * in Strict Open XML. It has no hook for the last two, so it gets a private temporary copy in which
 * the dates are text and the namespace is the usual one.
 */
final class WorkbookDialects {
  private static final int CHUNK_BYTES = 1 << 16;
  private static final int MAX_TYPES_BYTES = 1 << 20;
  private static final Pattern DATE_CELL =
      Pattern.compile("(<(?:\\w++:)?c\\s[^<>]{0,200}?\\bt\\s*+=\\s*+[\"'])d(?=[\"'])");
  private static final String STRICT = "http://purl.oclc.org/ooxml/officeDocument/relationships";
  private static final String USUAL =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

  /** A sheet is opened many times, so each file's copy is kept until the process ends. */
  private static final Map<Path, Path> COPIES = new ConcurrentHashMap<>();

  private WorkbookDialects() {}

  /** Makes the copy, if a workbook whose size has been checked needs one. */
  static void prepare(Path file) throws IOException {
    try (ZipFile zip = Source.openZip(file)) {
      boolean needed = false;
      for (ZipEntry entry : Collections.list(zip.entries())) {
        needed = needed || translate(zip, entry, OutputStream.nullOutputStream());
      }
      if (needed) {
        COPIES.put(file, copy(zip));
      } else {
        COPIES.remove(file);
      }
    }
  }

  static ReadableWorkbook open(Path file) throws IOException {
    return new ReadableWorkbook(
        COPIES.getOrDefault(file, file).toFile(), new ReadingOptions(hasStyles(file), true));
  }

  private static boolean hasStyles(Path file) throws IOException {
    try (ZipFile zip = Source.openZip(file)) {
      ZipEntry types = zip.getEntry("[Content_Types].xml");
      if (types == null) {
        // fastexcel finds it in any letter case, or refuses the file.
        return true;
      }
      // Without its zeros, UTF-16 reads as ASCII does.
      return new String(zip.getInputStream(types).readNBytes(MAX_TYPES_BYTES), ISO_8859_1)
          .replace("\0", "")
          .contains("spreadsheetml.styles+xml");
    }
  }

  private static Path copy(ZipFile zip) throws IOException {
    Path copy = Files.createTempFile("kinestream-", ".xlsx");
    copy.toFile().deleteOnExit();
    try (ZipOutputStream out =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(copy)))) {
      out.setLevel(Deflater.BEST_SPEED);
      for (ZipEntry entry : Collections.list(zip.entries())) {
        out.putNextEntry(new ZipEntry(entry.getName()));
        translate(zip, entry, out);
      }
    }
    return copy;
  }

  /** Copies a part in pieces that divide no tag, and tells whether that changed it. */
  private static boolean translate(ZipFile zip, ZipEntry entry, OutputStream out)
      throws IOException {
    boolean changed = false;
    try (InputStream in = zip.getInputStream(entry)) {
      String rest = "";
      for (boolean last = false; !last; ) {
        byte[] bytes = in.readNBytes(CHUNK_BYTES);
        last = bytes.length < CHUNK_BYTES;
        String text = rest + new String(bytes, ISO_8859_1);
        int lastTag = text.lastIndexOf('<');
        int end = last || lastTag <= 0 ? text.length() : lastTag;
        String piece = text.substring(0, end);
        String usual = DATE_CELL.matcher(piece).replaceAll("$1str").replace(STRICT, USUAL);
        changed |= !usual.equals(piece);
        out.write(usual.getBytes(ISO_8859_1));
        rest = text.substring(end);
      }
    }
    return changed;
  }
}
