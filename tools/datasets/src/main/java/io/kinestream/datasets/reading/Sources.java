package io.kinestream.datasets.reading;

import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.source.Extensions;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.source.Workbooks;
import io.kinestream.models.InputException;
import java.io.IOException;
import java.io.InputStream;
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
import java.util.zip.ZipFile;

/** Finds the files that may hold recordings in a file, folder or zip. */
public final class Sources {
  private static final int MAX_FILES = 100_000;
  private static final int MAX_DEPTH = 16;
  private static final long MAX_ZIP_BYTES = 64L << 30;
  private static final Pattern WORKBOOK = Pattern.compile("(?is).*\\.xls[xm]");
  private static final Pattern SPREADSHEET = Pattern.compile("(?is).*\\.(xlsb?|ods|numbers)");
  private static final Pattern COUNTS = Pattern.compile("(?is).*\\.(agd|awd)");
  private static final Pattern HIDDEN = Pattern.compile("(^|/)(\\.[^/.]|__MACOSX/|~\\$)");

  private final List<Source> found = new ArrayList<>();
  private final Reading reading;
  private final Extensions extensions;
  private int seen;

  private Sources(Reading reading) {
    this.reading = reading;
    extensions = reading.extensions;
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
        sources.addWorkbook(data, single(data, reading).path());
      } else if (isZip(data) && !reading.extensions.marksZip(name)) {
        sources.addZip(data, name);
      } else {
        sources.found.add(single(data, reading));
      }
    } catch (IOException e) {
      throw new Source(data, null, name, 0, reading.extensions).unreadable(e);
    }
    if (sources.found.isEmpty() && reading.troubles().isEmpty()) {
      throw new InputException(
          data
              + " holds no recordings: no "
              + reading.extensions
              + " or .xlsx files with samples.");
    }
    sources.found.sort(Comparator.comparing(Source::path));
    return sources.found;
  }

  public static Source single(Path file, Reading reading) {
    Path folder = file.toAbsolutePath().normalize().getParent();
    String path = (folder == null ? "" : nameOf(folder) + "/") + nameOf(file);
    return new Source(file, null, path, file.toFile().length(), reading.extensions);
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
        } else if (Files.isRegularFile(child) && extensions.marks(name)) {
          found.add(new Source(child, null, path + "/" + name, Files.size(child), extensions));
        } else if (Files.isRegularFile(child) && name.toLowerCase(Locale.ROOT).endsWith(".zip")) {
          reading.attempt(single(child, reading), () -> addZip(child, path + "/" + name));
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
      reading.leaveOut(single(file, reading), e);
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
                sheet,
                extensions));
      }
    } catch (IOException e) {
      throw single(file, reading).unreadable(e);
    }
  }

  private void addZip(Path file, String path) {
    String folder = path.replaceFirst("(?i)\\.zip$", "");
    long total = 0;
    try (ZipFile zip = Source.openZip(file)) {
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
        } else if (extensions.marks(name)) {
          total += entry.getSize();
          if (total > Source.expansionLimit(Files.size(file))) {
            throw new IOException(Source.tooCompressed());
          }
          if (total > MAX_ZIP_BYTES) {
            throw new IOException("it holds more than 64 GiB, which is the limit. Unpack it first");
          }
          found.add(
              new Source(file, entry.getName(), folder + "/" + name, entry.getSize(), extensions));
        }
      }
    } catch (IOException e) {
      throw new Source(file, null, path, 0, extensions).unreadable(e);
    }
  }

  private void count(Path place) {
    if (++seen > MAX_FILES) {
      throw new InputException(
          place + " takes the data past " + MAX_FILES + " files, which is the limit.");
    }
  }
}
