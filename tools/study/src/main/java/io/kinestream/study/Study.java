package io.kinestream.study;

import io.kinestream.datasets.Dataset;
import io.kinestream.datasets.reading.FileTrouble;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.alerts.AlertRules;
import io.kinestream.models.alerts.RecordedAlerts;
import io.kinestream.models.calibration.SphereFit;
import io.kinestream.models.calibration.StillSpells;
import io.kinestream.models.measure.MeasuredSensor;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.SummaryRules;
import io.kinestream.store.StoredAlert;
import io.kinestream.web.markup.Tag;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a study's recordings into tables and a page, with a person on each core. */
public final class Study {
  static final int MAX_UNFOLDED_PEOPLE = 3;

  /** About the share of the time that finding the still spells takes. */
  private static final double SURVEY_SHARE = 0.25;

  /**
   * What a report holds.
   *
   * @param faults a sentence for each file that could not be used in full
   * @param cautions what did not suit the model, each sentence once
   * @param calibration what was done about it, in brief; empty if the model measures nothing
   */
  public record Written(
      Path page,
      long people,
      long days,
      List<String> faults,
      List<String> cautions,
      String calibration) {}

  private final Pipeline pipeline;
  private final Dataset data;
  private final @Nullable ZoneId zone;
  private final AlertRules rules;
  private final StudyNotes notes;
  private final StudyTables tables;
  private final PageText text;
  private final Map<String, List<Recording>> bySubject = new TreeMap<>();
  private final AtomicLong bytesRead = new AtomicLong();
  private final long bytes;

  /**
   * Prepares a report.
   *
   * @param zone that of everyone's days; if null, that of each person's first file, or else UTC
   * @param notes what the data was opened with
   * @param cell makes text a CSV cell
   */
  public Study(
      Pipeline pipeline,
      Dataset data,
      @Nullable ZoneId zone,
      AlertRules rules,
      StudyNotes notes,
      UnaryOperator<String> cell) {
    this.pipeline = pipeline;
    this.data = data;
    this.zone = zone;
    this.rules = rules;
    this.notes = notes;
    List<String> activities =
        Stream.concat(pipeline.schema().labels().stream(), Stream.of(Activity.UNKNOWN))
            .distinct()
            .toList();
    tables = new StudyTables(activities, cell);
    text = new PageText(activities, MeasuredSensor.of(pipeline.schema()) != null);
    data.recordings()
        .forEach(
            recording ->
                bySubject
                    .computeIfAbsent(recording.stream().subject(), subject -> new ArrayList<>())
                    .add(recording));
    bytes = data.recordings().stream().mapToLong(this::sizeOf).sum();
  }

  private long sizeOf(Recording recording) {
    return Math.max(1, data.sourceOf(recording).map(Source::size).orElse(1L));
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
          people.stream().flatMap(person -> person.recordings().stream()).toList();
      List<String> faults =
          new ArrayList<>(data.troubles().stream().map(FileTrouble::sentence).toList());
      recordings.stream()
          .filter(each -> !each.fault().isEmpty())
          .forEach(
              each ->
                  faults.add(
                      each.fault()
                          + (each.results() > 0 ? " The time before that is in the report." : "")));
      long days = people.stream().mapToLong(person -> person.days().size()).sum();
      if (days == 0) {
        throw new InputException(
            "No recording gave any time to report. "
                + faults.stream().findFirst().orElse("They are too short."));
      }
      for (String table : StudyFolder.tables()) {
        folder.join(table, tables.csvHeader(table), people.size(), "");
      }
      List<String> remarks =
          Stream.concat(notes.general().stream(), data.assumptions().stream()).toList();
      Tag.Halves page =
          new StudyPage(title, StudyFolder.tables(), people, text).around(faults, remarks);
      folder.join(StudyFolder.PAGE, page.before(), people.size(), page.after());
      folder.publish();
      return new Written(
          out.resolve(StudyFolder.PAGE),
          people.stream().filter(person -> !person.days().isEmpty()).count(),
          days,
          faults,
          cautions(recordings),
          RestSurvey.summarize(
              recordings.stream()
                  .map(RecordingQuality::calibration)
                  .filter(Objects::nonNull)
                  .toList()));
    } catch (IOException | UncheckedIOException e) {
      throw new InputException("The report cannot be written to " + out + ": " + e + ".", e);
    }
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
      for (List<Recording> recordings : bySubject.values()) {
        int index = work.size();
        work.add(() -> person(index, recordings, folder));
      }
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

  private PersonDays person(int index, List<Recording> recordings, StudyFolder folder)
      throws IOException {
    String subject = recordings.get(0).stream().subject();
    ZoneId own =
        zone != null ? zone : data.zoneOf(recordings.get(0)).orElse(SummaryRules.DEFAULT.zone());
    PersonLedger ledger = new PersonLedger(subject, own);
    PersonAlerts found = new PersonAlerts();
    List<RecordingQuality> qualities =
        recognize(recordings, ledger, new RecordedAlerts(rules, own, found));
    List<StoredAlert> alerts = found.inOrder();
    try (Writer rows = folder.part(StudyFolder.ALERTS, index)) {
      alerts.forEach(
          alert -> append(rows, tables.csvLine(StudyFolder.ALERTS, tables.row(alert, own))));
    }
    try (Writer rows = folder.part(StudyFolder.BOUTS, index)) {
      ledger
          .bouts()
          .forEach(bout -> append(rows, tables.csvLine(StudyFolder.BOUTS, tables.row(bout, own))));
    }
    for (PeriodUnit unit : PeriodUnit.values()) {
      try (Writer rows = folder.part(StudyFolder.nameOf(unit), index)) {
        ledger
            .summaries(unit)
            .forEach(
                summary ->
                    append(rows, tables.csvLine(StudyFolder.nameOf(unit), tables.row(summary))));
      }
    }
    PersonDays person =
        new PersonDays(subject, own, ledger.summaries(PeriodUnit.DAY).toList(), alerts, qualities);
    try (Writer section = folder.part(StudyFolder.PAGE, index)) {
      new PersonSection(person, text, section)
          .write(index, ledger::minutesOf, bySubject.size() <= MAX_UNFOLDED_PEOPLE);
    }
    return person;
  }

  /** Reads a person's recordings twice: to calibrate on all of them, and then for the results. */
  private List<RecordingQuality> recognize(
      List<Recording> recordings, PersonLedger ledger, RecordedAlerts alerts) {
    MeasuredSensor sensor = MeasuredSensor.of(pipeline.schema());
    List<List<String>> heard = new ArrayList<>();
    List<RestSurvey> surveys = new ArrayList<>();
    for (Recording recording : recordings) {
      heard.add(new ArrayList<>());
      notes.keepIn(heard.get(heard.size() - 1));
      DoubleConsumer progress = progressOf(recording, SURVEY_SHARE);
      if (sensor != null) {
        RestSurvey survey = new RestSurvey(new StillSpells(pipeline.schema(), sensor));
        survey.read(pipeline.aligner(), recording, progress);
        surveys.add(survey);
      }
      progress.accept(1);
    }
    Map<RestSurvey, SphereFit> fits = RestSurvey.fit(surveys);
    List<RecordingQuality> qualities = new ArrayList<>();
    for (int i = 0; i < recordings.size(); i++) {
      Recording recording = recordings.get(i);
      DoubleConsumer progress = progressOf(recording, 1 - SURVEY_SHARE);
      String file = data.sourceOf(recording).map(Source::path).orElse(recording.stream().session());
      notes.keepIn(heard.get(i));
      SphereFit fit = surveys.isEmpty() ? null : fits.get(surveys.get(i));
      qualities.add(
          new RecordingRun(pipeline, recording, fit, ledger, alerts)
              .run(file, heard.get(i), progress));
      progress.accept(1);
    }
    return qualities;
  }

  /**
   * Takes the share that one reading of a recording has done, and shows that of the whole study.
   */
  private DoubleConsumer progressOf(Recording recording, double weight) {
    long size = sizeOf(recording);
    AtomicLong counted = new AtomicLong();
    return share -> {
      long now = (long) Math.ceil(size * weight * Math.min(1, share));
      long read = bytesRead.addAndGet(now - counted.getAndSet(now));
      notes.advance("Recognising, %", Math.min(100, 100 * read / bytes), 100);
    };
  }

  static void append(Writer out, String line) {
    try {
      out.write(line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
