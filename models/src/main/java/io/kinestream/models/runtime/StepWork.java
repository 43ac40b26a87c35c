package io.kinestream.models.runtime;

import io.kinestream.models.Result;
import io.kinestream.models.spi.Scorer;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** What one model does at one {@link Step}. It is immutable. */
sealed interface StepWork {
  /** Whether there is anything to do with a slice. */
  boolean concerns(Slice slice);

  /** Work on one slice at a time. */
  non-sealed interface Single extends StepWork {
    /** Gives any results, and returns the slice for the next step. */
    Slice apply(StepState state, Slice slice, Consumer<Result> results);
  }

  /** Work on the windows of many slices at once. */
  record Scoring(Scorer scorer, int featureWidth, Predicate<Slice> wanted) implements StepWork {
    @Override
    public boolean concerns(Slice slice) {
      return wanted.test(slice);
    }
  }
}
