package io.kinestream.study;

import io.kinestream.datasets.Dataset;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.alerts.RecordedAlerts;
import io.kinestream.models.calibration.SphereFit;
import io.kinestream.models.calibration.StillSpells;
import io.kinestream.models.measure.MeasuredSensor;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Recording;
import io.kinestream.study.person.RecordingQuality;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;

/** Recognises a study's recordings, a person on each thread, and shows how far they all are. */
final class StudyRecognition {
  /** About the share of the time that finding the still spells takes. */
  private static final double SURVEY_SHARE = 0.25;

  private final Pipeline pipeline;
  private final Dataset data;
  private final StudyNotes notes;
  private final AtomicLong bytesRead = new AtomicLong();
  private final long bytes;

  StudyRecognition(Pipeline pipeline, Dataset data, StudyNotes notes) {
    this.pipeline = pipeline;
    this.data = data;
    this.notes = notes;
    bytes = data.recordings().stream().mapToLong(this::sizeOf).sum();
  }

  private long sizeOf(Recording recording) {
    return Math.max(1, data.sourceOf(recording).map(Source::size).orElse(1L));
  }

  /** Reads a person's recordings twice: to calibrate on all of them, and then for the results. */
  List<RecordingQuality> recognize(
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
              .run(file, data.deviceOf(recording), heard.get(i), progress));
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
}
