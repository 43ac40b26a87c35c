package io.kinestream.study.tables;

import io.kinestream.models.InputException;
import io.kinestream.models.summary.PeriodUnit;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.FileUtils;

/**
 * The files of a report. Each person's parts are written apart, so that people can be worked on
 * side by side and none is held in memory, and replace an earlier report only when all are
 * complete.
 */
public final class StudyFolder implements AutoCloseable {
  public static final String PAGE = "report.html";
  public static final String BOUTS = "bouts.csv";
  public static final String ALERTS = "alerts.csv";
  public static final String PEOPLE = "people.csv";
  public static final String DAYS = nameOf(PeriodUnit.DAY);

  private final Path folder;
  private final Path parts;
  private final List<String> joined = new ArrayList<>();

  private final Thread onExit = new Thread(this::discard, "kinestream-discard");

  /** Throws InputException if the folder holds an evaluation, whose page has the same name. */
  public StudyFolder(Path folder) throws IOException {
    requireNoEvaluationIn(folder);
    this.folder = folder;
    parts = Files.createTempDirectory(Files.createDirectories(folder), ".partial-");
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  public static void requireNoEvaluationIn(Path folder) {
    if (Files.exists(folder.resolve(PAGE)) && Files.exists(folder.resolve("metrics.json"))) {
      throw new InputException(
          folder
              + " holds an evaluation, whose "
              + PAGE
              + " would be replaced. Name another folder with --out.");
    }
  }

  public static String nameOf(PeriodUnit unit) {
    return unit.word() + "s.csv";
  }

  /** The tables, by their names as CSV. */
  public static List<String> tables() {
    return List.of(PEOPLE, DAYS, nameOf(PeriodUnit.HOUR), nameOf(PeriodUnit.MINUTE), BOUTS, ALERTS);
  }

  /** Where to write a file that has no parts. */
  public Path whole(String name) {
    joined.add(name);
    return parts.resolve(name);
  }

  private synchronized OutputStream create(Path file) throws IOException {
    return Files.newOutputStream(file);
  }

  public Writer part(String name, int person) throws IOException {
    return writer(create(parts.resolve(name + "." + person)));
  }

  /** Unlike that of {@link Files}, this writer does not fail on half a surrogate pair. */
  public static Writer writer(OutputStream out) {
    return new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
  }

  /** Puts a file together from everyone's parts. */
  public void join(String name, String opening, int people, String closing) throws IOException {
    try (OutputStream out = create(whole(name))) {
      out.write(opening.getBytes(StandardCharsets.UTF_8));
      for (int person = 0; person < people; person++) {
        Path part = parts.resolve(name + "." + person);
        Files.copy(part, out);
        Files.delete(part);
      }
      out.write(closing.getBytes(StandardCharsets.UTF_8));
    }
  }

  public synchronized void publish() throws IOException {
    for (String name : joined) {
      Files.move(parts.resolve(name), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    }
  }

  /** Runs on Ctrl-C too, while other threads still write. Its lock keeps them from adding files. */
  private synchronized void discard() {
    FileUtils.deleteQuietly(parts.toFile());
  }

  @Override
  public void close() {
    discard();
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException exiting) {
      // The hook has begun, and does the same.
    }
  }
}
