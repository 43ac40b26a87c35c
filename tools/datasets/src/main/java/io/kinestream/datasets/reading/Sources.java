package io.kinestream.datasets.reading;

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
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Finds the files that may hold recordings in a file, folder or zip. */
public final class Sources {
  private static final int MAX_FILES = 100_000;
  private static final int MAX_DEPTH = 16;
  private static final long MAX_ZIP_BYTES = 64L << 30;
  private static final String NO_NUMBERS = "no sheet has rows of numbers";
  private static final Pattern WORKBOOK = Pattern.compile("(?is).*\\.xls[xm]");
  private static final Pattern SPREADSHEET = Pattern.compile("(?is).*\\.(xlsb?|ods|numbers)");
  private static final Pattern COUNTS = Pattern.compile("(?is).*\\.(agd|awd)");
  private static final Pattern NATIVE = Pattern.compile("(?is).*\\.(datx|pal|omx|agsd)");
  private static final Pattern ARCHIVE =
      Pattern.compile("(?is).*\\.(7z|rar|tgz|tar|bz2|xz|zst|(tar|zip)\\.gz)");
  private static final Pattern LITTER =
      Pattern.compile("(^|/)(\\.[^/.]|__MACOSX/|~\\$|(?i:thumbs\\.db|desktop\\.ini|_SUCCESS)/?$)");

  /** Files in folders and zips that no format reads. */
  private final List<Source> others = new ArrayList<>();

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
    sources.others.stream().sorted(Comparator.comparing(Source::path)).forEach(sources::leaveOut);
    if (sources.found.isEmpty()
        && reading.troubles().stream().noneMatch(each -> each.kind() == FileTrouble.Kind.UNREAD)) {
      reading.tellPassedOver();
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
        if (LITTER.matcher(name + "/").find()) {
          continue;
        }
        String place = path + "/" + name;
        Source source = new Source(child, null, place, child.toFile().length(), extensions);
        if (Files.isDirectory(child)) {
          addFolder(child, place, depth + 1);
        } else if (!Files.isRegularFile(child)) {
          others.add(source);
        } else if (extensions.marks(name)) {
          found.add(source);
        } else if (source.hasExtension("zip") && !source.gzipped()) {
          reading.attempt(source, bareName(source), () -> addZip(child, place));
        } else if (WORKBOOK.matcher(name).matches()) {
          addWorkbookOrSkip(source);
        } else {
          others.add(source);
        }
      }
    }
  }

  private static String bareName(Source source) {
    return source.name().replaceFirst("(?i)(\\.tar)?\\.[^.]*$", "");
  }

  /** What holds a recording in a form that is not read is missed, unless its export lies near. */
  private void leaveOut(Source source) {
    String name = source.name();
    String advice;
    if (extensions.marks(name)) {
      advice = " is a broken link or no ordinary file, and was left out.";
    } else if (COUNTS.matcher(name).matches()) {
      advice = " holds counts for each epoch, not acceleration, and was left out.";
    } else if (NATIVE.matcher(name).matches()) {
      advice = " is in its maker's own format, and was left out. Export its raw data as CSV.";
    } else if (ARCHIVE.matcher(name).matches() || source.hasExtension("zip")) {
      advice =
          source.entry() == null
              ? " is an archive, and was left out. Unpack it to read it."
              : " is inside a zip, and was left out. Unpack the outer zip to read it.";
    } else {
      if (WORKBOOK.matcher(name).matches()) {
        reading.leaveOut(
            source,
            source + " is a workbook in a zip, and was left out. Unpack the zip to read it.");
      } else if (SPREADSHEET.matcher(name).matches()) {
        reading.leaveOut(
            source, source + " is a spreadsheet, and was left out. Save it as .xlsx or CSV.");
      } else {
        reading.passOver(source, "is in no format of recordings");
      }
      return;
    }
    String bare = extensions.marks(name) ? source.stem() : bareName(source);
    if (!extensions.marks(name) && found.stream().anyMatch(each -> isNamedAfter(each, bare))) {
      reading.leaveOut(source, source + advice);
    } else {
      reading.unread(source, bare, source + advice);
    }
  }

  /** An epoch file's name adds the epoch, as in p01_60sec, and an export's adds its kind. */
  private static boolean isNamedAfter(Source file, String name) {
    String stem = file.stem();
    return name.matches(Pattern.quote(stem) + "[ _-]?(1|5|10|15|30|60)sec")
        || file.path().contains("/" + name + "/")
        || stem.matches(Pattern.quote(name) + "(\\D.*)?");
  }

  /** A workbook among recordings is often something else, so a bad one stops nothing. */
  private void addWorkbookOrSkip(Source book) {
    try {
      addWorkbook(book.file(), book.path());
    } catch (InputException e) {
      String sentence = "A file was left out. " + e.getMessage();
      if (sentence.contains(NO_NUMBERS)) {
        reading.leaveOut(book, sentence);
      } else {
        reading.unread(book, book.stem(), sentence);
      }
    }
  }

  /** A workbook with several tables is like a folder of them. */
  private void addWorkbook(Path file, String path) {
    try {
      List<String> sheets = Workbooks.sheetsWithNumbers(file);
      if (sheets.isEmpty()) {
        throw new IOException(NO_NUMBERS);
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
        if (entry.isDirectory() || LITTER.matcher(name).find()) {
          continue;
        }
        Source source =
            new Source(file, entry.getName(), folder + "/" + name, entry.getSize(), extensions);
        if (!extensions.marks(name)) {
          others.add(source);
        } else {
          total += entry.getSize();
          if (total > Source.expansionLimit(Files.size(file))) {
            throw new IOException(Source.tooCompressed());
          }
          if (total > MAX_ZIP_BYTES) {
            throw new IOException("it holds more than 64 GiB, which is the limit. Unpack it first");
          }
          found.add(source);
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
