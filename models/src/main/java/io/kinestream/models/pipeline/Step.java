package io.kinestream.models.pipeline;

import io.kinestream.models.Result;
import java.util.function.Consumer;

/** A stateful step of the pipeline. Its caller keeps one {@link StepState} for each stream. */
@FunctionalInterface
public interface Step {
  /** Advances the state, gives any results, and returns the slice for the next step. */
  Slice apply(StepState state, Slice slice, Consumer<Result> results);
}
