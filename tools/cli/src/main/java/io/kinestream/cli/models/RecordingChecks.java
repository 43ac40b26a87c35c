package io.kinestream.cli.models;

import io.kinestream.datasets.survey.ModelFit;
import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.Reason;
import io.kinestream.models.Refusal;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.runtime.align.Aligner;
import io.kinestream.models.signal.Quality;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.store.StoredModel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Watches recordings go through a recogniser, and tells the user what did not suit the model. */
final class RecordingChecks implements Consumer<Result> {
  private final StoredModel model;
  private final Aligner aligner;
  private final Progress progress;
  private final Map<String, List<String>> placesByNote = new LinkedHashMap<>();
  private final List<String> tooShort = new ArrayList<>();
  private @Nullable Refusal firstRefusal;
  private final List<String> failures = new ArrayList<>();
  private String failure = "";
  private ModelFit fit;
  private int refusals;
  private int activities;
  private long failedWindows;
  private boolean anyResult;

  RecordingChecks(Pipeline pipeline, Progress progress) {
    model = pipeline.stored();
    aligner = pipeline.aligner();
    fit = new ModelFit(model);
    this.progress = progress;
  }

  /** Whether the model uses any of a packet's channels. A recording may hold other sensors too. */
  boolean admits(Packet packet) {
    fit.add(packet);
    return aligner.concerns(packet);
  }

  void refused(Refusal refusal) {
    if (refusal.cause() == Reason.SENSOR_FAILED) {
      failure = failure.isEmpty() ? refusal.detail() : failure;
    } else if (refusals++ == 0) {
      firstRefusal = refusal;
    }
  }

  @Override
  public void accept(Result result) {
    if (result instanceof Activity activity) {
      activities++;
      failedWindows += activity.quality().contains(Quality.MODEL_FAILED.word()) ? 1 : 0;
      fit.add(activity);
    }
  }

  void ended(StreamId stream) {
    String place = "session " + stream.session() + " of " + stream.subject();
    fit.notes(place)
        .forEach(note -> placesByNote.computeIfAbsent(note, key -> new ArrayList<>()).add(place));
    if (firstRefusal != null) {
      String message =
          refusals + " packets of " + place + " were refused. " + firstRefusal.detail();
      if (activities == 0) {
        throw new InputException(message);
      }
      progress.notice(message);
    } else if (activities == 0 && failure.isEmpty()) {
      tooShort.add(place);
    }
    if (!failure.isEmpty()) {
      failures.add(failure + " This is so in " + place + ".");
    }

    anyResult |= activities > 0;
    fit = new ModelFit(model);
    firstRefusal = null;
    failure = "";
    refusals = 0;
    activities = 0;
  }

  void requireResults() {
    if (!anyResult && !failures.isEmpty()) {
      throw new InputException("There are no results. " + failures.get(0));
    }
    if (!anyResult) {
      throw new InputException(
          "The recording is too short for one window of the model: "
              + String.join(", ", tooShort)
              + ".");
    }
    failures.forEach(progress::notice);
    if (failedWindows > 0) {
      progress.notice(
          "The network failed, or gave no finite scores, on "
              + failedWindows
              + " windows. Their activity is unknown, with the flag model_failed.");
    }
    placesByNote.forEach(
        (note, places) ->
            progress.notice(
                note
                    + " This is so in "
                    + places.get(0)
                    + (places.size() > 1 ? " and " + (places.size() - 1) + " more." : ".")));
    tooShort.forEach(
        place ->
            progress.notice(
                "There are no results for " + place + ", which is too short for one window."));
  }
}
