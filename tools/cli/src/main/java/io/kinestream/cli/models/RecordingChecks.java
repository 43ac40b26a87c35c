package io.kinestream.cli.models;

import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.Refusal;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.align.Aligner;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.train.TrainingSet;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Watches recordings go through a recogniser, and tells the user what did not suit the model. */
final class RecordingChecks implements Consumer<Result> {
  private final Schema schema;
  private final Aligner aligner;
  private final Progress progress;
  private final Set<String> channels = new LinkedHashSet<>();
  private final Map<String, Integer> flagged = new TreeMap<>();
  private final List<String> tooShort = new ArrayList<>();
  private @Nullable Refusal firstRefusal;
  private int refusals;
  private int activities;
  private boolean anyResult;

  RecordingChecks(Schema schema, Progress progress) {
    this.schema = schema;
    aligner = new Aligner(schema);
    this.progress = progress;
  }

  /** Whether the model uses any of a packet's channels. A recording may hold other sensors too. */
  boolean admits(Packet packet) {
    channels.addAll(packet.channels());
    return aligner.concerns(packet);
  }

  void refused(Refusal refusal) {
    if (refusals++ == 0) {
      firstRefusal = refusal;
    }
  }

  @Override
  public void accept(Result result) {
    if (result instanceof Activity activity) {
      activities++;
      activity.quality().forEach(flag -> flagged.merge(flag, 1, Integer::sum));
    }
  }

  void ended(StreamId stream) {
    String place = "session " + stream.session() + " of " + stream.subject();
    if (schema.recordsUnits()) {
      TrainingSet.absentChannels(schema, channels, "For " + place + ", the model");
    } else {
      TrainingSet.requireChannels(schema.channels(), channels, "For " + place + ", the model");
    }
    if (firstRefusal != null) {
      String message =
          refusals + " packets of " + place + " were refused. " + firstRefusal.detail();
      if (activities == 0) {
        throw new InputException(message);
      }
      progress.notice(message);
    } else if (activities == 0) {
      tooShort.add(place);
    }
    if (2 * flagged.getOrDefault("scale", 0) > activities) {
      progress.notice(
          "The values in " + place + " are on another scale than the model's. Check their units.");
    }
    anyResult |= activities > 0;
    channels.clear();
    flagged.clear();
    firstRefusal = null;
    refusals = 0;
    activities = 0;
  }

  void requireResults() {
    if (!anyResult) {
      throw new InputException(
          "The recording is too short for one window of the model: "
              + String.join(", ", tooShort)
              + ".");
    }
    tooShort.forEach(
        place ->
            progress.notice(
                "There are no results for " + place + ", which is too short for one window."));
  }
}
