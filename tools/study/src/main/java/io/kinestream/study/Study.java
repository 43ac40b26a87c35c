package io.kinestream.study;

import io.kinestream.datasets.Dataset;
import io.kinestream.datasets.reading.FileTrouble;
import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.alerts.RecordedAlerts;
import io.kinestream.models.measure.MeasuredSensor;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.SummaryRules;
import io.kinestream.store.TimeRange;
import io.kinestream.study.page.CalibrationSentences;
import io.kinestream.study.person.FileLoss;
import io.kinestream.study.person.NameOrder;
import io.kinestream.study.person.Person;
import io.kinestream.study.person.PersonDays;
import io.kinestream.study.person.RecordingQuality;
import io.kinestream.study.tables.StudyFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Turns a study's recordings into tables and a page, with a person on each core. */
public final class Study {

  private static final int MAX_PASSED_OVER = 10;

  /**
   * What a report holds.
   *
   * @param losses what could not be used of the files, in the order of their people
   * @param notes the files that were passed over, and what did not suit the model, each sentence
   *     once
   * @param calibration what was done about it, in brief; empty if the model measures nothing
   */
  public record Written(
      Path page,
      List<PersonDays> people,
      List<FileLoss> losses,
      List<String> notes,
      String calibration) {}

  private final StudyRecognition recognition;
  private final Dataset data;
  private final StudyRules rules;
  private final StudyNotes notes;
  private final PersonReport report;
  private final Map<String, List<Recording>> bySubject = new TreeMap<>(NameOrder.NATURAL);

  /**
   * Prepares a report.
   *
   * @param notes what the data was opened with
   * @param cell makes text a CSV cell
   */
  public Study(
      Pipeline pipeline,
      Dataset data,
      StudyRules rules,
      StudyNotes notes,
      UnaryOperator<String> cell) {
    recognition = new StudyRecognition(pipeline, data, notes);
    this.data = data;
    this.rules = rules;
    this.notes = notes;
    List<String> activities =
        Stream.concat(pipeline.schema().labels().stream(), Stream.of(Activity.UNKNOWN))
            .distinct()
            .toList();
    losses()
        .map(FileLoss::subject)
        .filter(subject -> !subject.isEmpty())
        .forEach(subject -> bySubject.put(subject, new ArrayList<>()));
    data.recordings()
        .forEach(
            recording ->
                bySubject
                    .computeIfAbsent(recording.stream().subject(), subject -> new ArrayList<>())
                    .add(recording));

    report =
        new PersonReport(
            activities,
            MeasuredSensor.of(pipeline.schema()) != null,
            bySubject.size(),
            rules.validWear(),
            cell);
  }

  /** What the readers have had to leave out so far. */
  private Stream<FileLoss> losses() {
    return data.troubles().stream()
        .filter(trouble -> trouble.kind() != FileTrouble.Kind.PASSED_OVER)
        .map(trouble -> new FileLoss(trouble.subject(), trouble.file(), trouble.sentence()));
  }

  /**
   * Writes the report.
   *
   * @throws InputException if no recording gives a result, or the folder cannot be written
   */
  public Written write(String title, Path out) {
    try (StudyFolder folder = new StudyFolder(out)) {
      List<PersonDays> people = everyone(folder);
      List<RecordingQuality> recordings =
          people.stream().flatMap(all -> all.person().recordings().stream()).toList();
      List<FileLoss> losses =
          Stream.concat(people.stream().flatMap(all -> all.person().losses().stream()), losses())
              .distinct()
              .toList();
      if (people.stream().allMatch(person -> person.days().isEmpty())) {
        losses.stream().skip(1).forEach(loss -> notes.notice(loss.sentence()));
        throw new InputException(
            "No recording gave any time to report. "
                + losses.stream()
                    .map(FileLoss::sentence)
                    .findFirst()
                    .orElse("They are too short."));
      }
      for (String table : StudyFolder.tables()) {
        folder.join(table, report.tables().csvHeader(table), people.size(), "");
      }
      List<String> passedOver =
          data.troubles().stream()
              .filter(trouble -> trouble.kind() == FileTrouble.Kind.PASSED_OVER)
              .map(FileTrouble::sentence)
              .toList();
      report.writePage(
          title,
          StudyFolder.tables(),
          people,
          losses,
          Stream.of(notes.general(), data.assumptions(), passedOver).flatMap(List::stream).toList(),
          folder);
      folder.publish();
      return new Written(
          out.resolve(StudyFolder.PAGE),
          people,
          losses,
          Stream.concat(firstOf(passedOver), cautions(recordings).stream()).toList(),
          CalibrationSentences.summarize(
              people.stream().flatMap(all -> all.person().calibrations().stream()).toList()));
    } catch (IOException | UncheckedIOException e) {
      throw new InputException("The report cannot be written to " + out + ": " + e + ".", e);
    }
  }

  private static Stream<String> firstOf(List<String> passedOver) {
    return passedOver.size() <= MAX_PASSED_OVER
        ? passedOver.stream()
        : Stream.concat(
            passedOver.stream().limit(MAX_PASSED_OVER - 1),
            Stream.of(
                "The page lists "
                    + (passedOver.size() - MAX_PASSED_OVER + 1)
                    + " more files that were passed over."));
  }

  private static List<String> cautions(List<RecordingQuality> recordings) {
    Map<String, List<String>> files = new LinkedHashMap<>();
    recordings.forEach(
        each ->
            each.cautions()
                .forEach(
                    note ->
                        files.computeIfAbsent(note, key -> new ArrayList<>()).add(each.file())));
    return files.entrySet().stream()
        .map(
            each ->
                each.getKey()
                    + " This is so for "
                    + each.getValue().get(0)
                    + (each.getValue().size() > 1
                        ? " and " + (each.getValue().size() - 1) + " more."
                        : "."))
        .toList();
  }

  private List<PersonDays> everyone(StudyFolder folder) throws IOException {
    ExecutorService cores =
        Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try {
      List<Callable<PersonDays>> work = new ArrayList<>();
      bySubject.forEach(
          (subject, recordings) -> {
            int index = work.size();
            work.add(() -> person(index, subject, recordings, folder));
          });
      List<PersonDays> people = new ArrayList<>();
      for (Future<PersonDays> done : cores.invokeAll(work)) {
        people.add(done.get());
      }
      return people;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("The report was interrupted.", e);
    } catch (ExecutionException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof IOException failure) {
          throw failure;
        }
      }
      throw new IllegalStateException(e.getCause());
    } finally {
      cores.shutdownNow();
    }
  }

  private PersonDays person(
      int index, String subject, List<Recording> recordings, StudyFolder folder)
      throws IOException {
    ZoneId zone =
        Optional.ofNullable(rules.zone())
            .or(() -> recordings.stream().findFirst().flatMap(data::zoneOf))
            .orElse(SummaryRules.DEFAULT.zone());
    PersonLedger ledger =
        new PersonLedger(
            subject, SummaryRules.DEFAULT.withZone(zone).withCutPoints(rules.cutPoints()));
    PersonAlerts found = new PersonAlerts();
    List<RecordingQuality> qualities =
        recognition.recognize(recordings, ledger, new RecordedAlerts(rules.alerts(), zone, found));
    List<FileLoss> losses =
        Stream.concat(
                losses().filter(loss -> loss.subject().equals(subject)),
                qualities.stream()
                    .flatMap(
                        each ->
                            each.losses().stream()
                                .map(sentence -> new FileLoss(subject, each.file(), sentence))))
            .distinct()
            .toList();
    try (OpenTables rows = new OpenTables(report.tables())) {
      for (String table : StudyFolder.tables()) {
        rows.openCsv(table, folder.part(table, index));
      }
      ledger.bouts().forEach(bout -> rows.add(StudyFolder.BOUTS, report.tables().row(bout, zone)));
      ledger
          .summaries(PeriodUnit.HOUR)
          .forEach(
              hour -> rows.add(StudyFolder.nameOf(PeriodUnit.HOUR), report.tables().row(hour)));
      return report.write(
          index,
          new Person(subject, zone, found.inOrder(), qualities, losses),
          ledger.summaries(PeriodUnit.DAY).toList(),
          day -> ledger.minutesOf(day).toList(),
          TimeRange.ALL,
          rows,
          folder);
    }
  }
}
