package io.kinestream.models.summary;

import io.kinestream.models.Activity;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Finds the bouts of recordings in this process, as the summary job does with its default gap. Give
 * it a recogniser's results; each stream's bouts come out in order when the stream is ended.
 */
public final class Bouts implements Consumer<Result> {
  private static final long MAX_GAP_MICROS = BoutTracker.DEFAULT_MAX_GAP.toMillis() * 1000;

  private final Consumer<Bout> out;
  private final Map<StreamId, Found> streams = new LinkedHashMap<>();

  private record Found(BoutTracker tracker, List<Bout> bouts) implements BoutTracker.Output {
    @Override
    public void bout(Bout bout) {
      bouts.add(bout);
    }

    @Override
    public void stint(Stint stint) {}
  }

  public Bouts(Consumer<Bout> out) {
    this.out = out;
  }

  /** Takes any result, and uses the activities. */
  @Override
  public void accept(Result result) {
    if (result instanceof Activity activity) {
      Found found =
          streams.computeIfAbsent(
              activity.stream(), id -> new Found(new BoutTracker(id), new ArrayList<>()));
      found.tracker.accept(activity, MAX_GAP_MICROS, found);
    }
  }

  /** Gives a stream's bouts and forgets the stream. */
  public void end(StreamId stream) {
    Found found = streams.remove(stream);
    if (found != null) {
      found.tracker.finish(MAX_GAP_MICROS, found);
      found.bouts.sort(Comparator.comparingLong(Bout::startMicros));
      found.bouts.forEach(out);
    }
  }

  /** Ends every stream. */
  public void finish() {
    List.copyOf(streams.keySet()).forEach(this::end);
  }
}
