package io.kinestream.models.runtime;

import io.kinestream.models.Result;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.spi.GaitEvent;
import io.kinestream.models.spi.IntentFrontEnd;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Finds gait events, and makes a window for each. */
record GaitStep(IntentFrontEnd gait) implements StepWork.Single {
  @Override
  public boolean concerns(Slice slice) {
    return true;
  }

  @Override
  public Slice apply(StepState state, Slice slice, Consumer<Result> results) {
    Frames.Builder windows = new Frames.Builder(gait.width(), 1);
    List<GaitEvent> events = new ArrayList<>();
    gait.push(state.of(slice, 0, gait), slice.samples(), slice.decisions(), windows, events);
    return slice.atEvents(windows.build(), events);
  }
}
