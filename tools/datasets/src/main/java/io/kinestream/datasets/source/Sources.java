package io.kinestream.datasets.source;

import io.kinestream.datasets.NameMatching;
import io.kinestream.datasets.Reading;
import io.kinestream.models.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Finds the tables and devices' files in a file, folder or zip. */
public final class Sources {
  private static final int MAX_FILES = 100_000;
  private static final int MAX_DEPTH = 16;
  private static final long MAX_ZIP_BYTES = 64L << 30;
  private static final Pattern READABLE =
      Pattern.compile("(?is).*\\.((csv|tsv|tab|txt|cwa|bin)(\\.gz)?|gt3x)");
  private static final Pattern WORKBOOK = Pattern.compile("(?is).*\\.xls[xm]");
  private static final Pattern SPREADSHEET = Pattern.compile("(?is).*\\.(xlsb?|ods|numbers)");
  private static final Pattern COUNTS = Pattern.compile("(?is).*\\.(agd|awd)");
  private static final Pattern HIDDEN = Pattern.compile("(^|/)(\\.[^/.]|__MACOSX/|~\\$)");

  private final List<Source> found = new ArrayList<>();
  private final Reading reading;
  private int seen;

  private Sources(Reading reading) {
    this.reading = reading;
  }

  public static List<Source> in(Path data, Reading reading) {
    if (!Files.exists(data)) {
      throw new InputException(data + " does not exist.");
    }
    Sources sources = new Sources(reading);
    String name = nameOf(data);
    try {
      if (Files.isDirectory(data)) {
        sources.addFolder(data, name, 0);
      } else if (!Files.isRegularFile(data)) {
        throw new InputException(
            data
                + " is not an ordinary file. Recordings are read more than once, so save it first.");
      } else if (SPREADSHEET.matcher(name).matches()) {
        throw new InputException(data + " is a spreadsheet. Save it as .xlsx or CSV.");
      } else if (COUNTS.matcher(name).matches()) {
        throw new InputException(
            data + " holds counts for each epoch, not acceleration. Give the device's raw file.");
      } else if (WORKBOOK.matcher(name).matches()) {
        sources.addWorkbook(data, single(data).path());
      } else if (isZip(data) && !single(data).hasExtension("gt3x")) {
        sources.addZip(data, name);
      } else {
        sources.found.add(single(data));
      }
    } catch (IOException e) {
      throw new Source(data, null, name, 0).unreadable(e);
    }
    if (sources.found.isEmpty() && reading.unreadable().isEmpty()) {
      throw new InputException(
          data
              + " holds no recordings: no .csv, .tsv, .txt, .xlsx, .cwa, .gt3x or .bin files with samples.");
    }
    sources.found.sort(Comparator.comparing(Source::path));
    return sources.found;
  }

  public static Source single(Path file) {
    Path folder = file.toAbsolutePath().normalize().getParent();
    String path = (folder == null ? "" : nameOf(folder) + "/") + nameOf(file);
    return new Source(file, null, path, file.toFile().length());
  }

  private static String nameOf(Path path) {
    Path name = path.toAbsolutePath().normalize().getFileName();
    return name == null ? "data" : name.toString();
  }

  private static boolean isZip(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] head = in.readNBytes(3);
      return head.length == 3 && head[0] == 'P' && head[1] == 'K' && head[2] < 8;
    }
  }

  static ZipFile openZip(Path file) throws IOException {
    try {
      return new ZipFile(file.toFile());
    } catch (ZipException notUtf8) {
      try {
        return new ZipFile(file.toFile(), Charset.forName("IBM437"));
      } catch (ZipException e) {
        throw new IOException(
            "the zip is damaged, encrypted or cut short (" + e.getMessage() + ")", e);
      }
    }
  }

  private void addFolder(Path folder, String path, int depth) throws IOException {
    if (depth > MAX_DEPTH) {
      throw new InputException(
          folder + " is more than " + MAX_DEPTH + " folders deep, which is the limit.");
    }
    try (DirectoryStream<Path> children = Files.newDirectoryStream(folder)) {
      for (Path child : children) {
        count(folder);
        String name = nameOf(child);
        if (HIDDEN.matcher(name + "/").find()) {
          continue;
        }
        if (Files.isDirectory(child)) {
          addFolder(child, path + "/" + name, depth + 1);
        } else if (Files.isRegularFile(child) && READABLE.matcher(name).matches()) {
          found.add(new Source(child, null, path + "/" + name, Files.size(child)));
        } else if (Files.isRegularFile(child) && name.toLowerCase(Locale.ROOT).endsWith(".zip")) {
          reading.attempt(single(child), () -> addZip(child, path + "/" + name));
        } else if (Files.isRegularFile(child) && WORKBOOK.matcher(name).matches()) {
          addWorkbookOrSkip(child, path + "/" + name);
        } else if (COUNTS.matcher(name).matches()) {
          reading.warn(child + " holds counts for each epoch, not acceleration, and was left out.");
        } else if (SPREADSHEET.matcher(name).matches()) {
          reading.warn(child + " is a spreadsheet, and was left out. Save it as .xlsx or CSV.");
        }
      }
    }
  }

  /** A workbook among recordings is often something else, so a bad one stops nothing. */
  private void addWorkbookOrSkip(Path file, String path) {
    try {
      addWorkbook(file, path);
    } catch (InputException e) {
      reading.leaveOut(single(file), e);
    }
  }

  /** A workbook with several tables is like a folder of them. */
  private void addWorkbook(Path file, String path) {
    try {
      List<String> sheets = Workbooks.sheetsWithNumbers(file);
      if (sheets.isEmpty()) {
        throw new IOException("no sheet has rows of numbers");
      }
      String book = path.substring(0, path.lastIndexOf('.'));
      for (String sheet : sheets) {
        count(file);
        found.add(
            new Source(
                file,
                null,
                (sheets.size() == 1 ? book : book + "/" + sheet) + ".xlsx",
                Files.size(file),
                sheet));
      }
    } catch (IOException e) {
      throw single(file).unreadable(e);
    }
  }

  private void addZip(Path file, String path) {
    String folder = path.replaceFirst("(?i)\\.zip$", "");
    long total = 0;
    try (ZipFile zip = openZip(file)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        count(file);
        String name = entry.getName().replace('\\', '/');
        if (entry.isDirectory() || HIDDEN.matcher(name).find()) {
          continue;
        }
        if (name.toLowerCase(Locale.ROOT).endsWith(".zip")) {
          reading.warn(
              file
                  + " holds the zip "
                  + NameMatching.quoted(name)
                  + ", which was left out. Unpack the outer zip to read it.");
        } else if (WORKBOOK.matcher(name).matches()) {
          reading.warn(
              file
                  + " holds the workbook "
                  + NameMatching.quoted(name)
                  + ", which was left out. Unpack the zip to read it.");
        } else if (READABLE.matcher(name).matches()) {
          total += entry.getSize();
          if (total > Source.expansionLimit(Files.size(file))) {
            throw new IOException(Source.tooCompressed());
          }
          if (total > MAX_ZIP_BYTES) {
            throw new IOException("it holds more than 64 GiB, which is the limit. Unpack it first");
          }
          found.add(new Source(file, entry.getName(), folder + "/" + name, entry.getSize()));
        }
      }
    } catch (IOException e) {
      throw new Source(file, null, path, 0).unreadable(e);
    }
  }

  private void count(Path place) {
    if (++seen > MAX_FILES) {
      throw new InputException(
          place + " takes the data past " + MAX_FILES + " files, which is the limit.");
    }
  }
}
