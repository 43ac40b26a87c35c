package io.kinestream.study;

import io.kinestream.datasets.reading.ClockUnit;
import io.kinestream.datasets.survey.ModelFit;
import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.Reason;
import io.kinestream.models.Refusal;
import io.kinestream.models.Result;
import io.kinestream.models.alerts.RecordedAlerts;
import io.kinestream.models.calibration.SphereFit;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.summary.BoutTracker;
import io.kinestream.models.summary.SummaryRules;
import io.kinestream.study.person.RecordingQuality;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Recognises one recording into its person's ledger, and notes its quality. */
final class RecordingRun {
  private static final long MAX_GAP_MICROS = SummaryRules.DEFAULT.maxGapMicros();
  private static final int PACKETS_BETWEEN_PROGRESS = 256;

  private final Pipeline pipeline;
  private final Recording recording;
  private final @Nullable SphereFit calibration;
  private final PersonLedger ledger;

  private final RecordedAlerts alerts;
  private final BoutTracker tracker;
  private final ModelFit fit;
  private final Map<String, Long> flagged = new TreeMap<>();
  private final long leftOutBefore;
  private long results;
  private long lastMicros;
  private long refused;
  private String firstRefusal = "";
  private long failures;
  private String firstFailure = "";
  private String fault = "";

  RecordingRun(
      Pipeline pipeline,
      Recording recording,
      @Nullable SphereFit calibration,
      PersonLedger ledger,
      RecordedAlerts alerts) {
    this.pipeline = calibration == null ? pipeline : pipeline.calibrated(calibration.calibration());
    this.calibration = calibration;
    this.recording = recording;
    this.ledger = ledger;
    this.alerts = alerts;
    leftOutBefore = ledger.leftOutMicros();

    tracker = new BoutTracker(recording.stream());
    fit = new ModelFit(pipeline.stored());
  }

  /**
   * Runs it. A fault in the file ends the recording there, and what came before it counts.
   *
   * @param notes what the reader says of the file meanwhile
   * @param progress hears the share of the file that has been read
   */
  RecordingQuality run(String file, String device, List<String> notes, DoubleConsumer progress) {
    try (ThreadedRecognition recognition =
        new ThreadedRecognition(pipeline, this::take, this::refuse)) {
      try (Recording.Cursor cursor = recording.open()) {
        long count = 0;
        for (Packet packet = cursor.next(); packet != null; packet = cursor.next()) {
          fit.add(packet);
          if (pipeline.aligner().concerns(packet)) {
            recognition.accept(packet);
          }
          if (++count % PACKETS_BETWEEN_PROGRESS == 0) {
            progress.accept(cursor.shareRead());
          }
        }
      } catch (InputException e) {
        fault = String.valueOf(e.getMessage());
      }
      recognition.end(recording.stream());
    }
    tracker.finish(MAX_GAP_MICROS, ledger);
    List<String> cautions = cautions(file);
    return new RecordingQuality(
        file,
        device,
        results,
        flagged,
        List.copyOf(notes),
        cautions,
        results == 0 ? null : calibration,
        losses(file));
  }

  private List<String> cautions(String file) {
    List<String> cautions = new ArrayList<>();
    try {
      if (fault.isEmpty() || results > 0) {
        cautions.addAll(fit.notes(file));
      }
    } catch (InputException e) {
      fault = String.valueOf(e.getMessage());
    }
    if (results > 0 && !ClockUnit.isEpoch((double) lastMicros)) {
      cautions.add("The clock has no true date, so the days and times of day mean nothing.");
    }
    return cautions;
  }

  private List<String> losses(String file) {
    if (results == 0) {
      return List.of(
          !fault.isEmpty()
              ? fault
              : file
                  + " gave no results. "
                  + (failures > 0
                      ? firstFailure
                      : refused > 0
                          ? firstRefusal
                          : "It is too short for one window of the model."));
    }
    List<String> losses = new ArrayList<>();
    if (!fault.isEmpty()) {
      losses.add(fault + " The time before that is in the report.");
    }
    if (ledger.leftOutMicros() > leftOutBefore) {
      losses.add(
          file
              + ": some of its time is left out, since too many of the person's recordings cover the same quarter of an hour.");
    }
    if (refused > 0) {
      losses.add(
          file
              + ": "
              + refused
              + (refused == 1 ? " packet was" : " packets were")
              + " refused. "
              + firstRefusal);
    }
    if (failures > 0) {
      losses.add(
          file
              + ": "
              + firstFailure
              + (failures > 1 ? " It failed " + failures + " times in all." : ""));
    }
    return losses;
  }

  private void refuse(Refusal refusal) {
    if (refusal.cause() == Reason.SENSOR_FAILED) {
      firstFailure = failures++ == 0 ? refusal.detail() : firstFailure;
    } else if (refused++ == 0) {
      firstRefusal = refusal.detail();
    }
  }

  private void take(Result result) {
    alerts.accept(result);
    if (result instanceof Activity activity) {
      results++;
      lastMicros = activity.timeMicros();
      fit.add(activity);
      activity.quality().forEach(flag -> flagged.merge(flag, 1L, Long::sum));
      tracker.accept(activity, MAX_GAP_MICROS, ledger);
    }
  }
}
