package io.kinestream.models.runtime;

import io.kinestream.models.measures.MeasureCatalogue;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.StatefulStage;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one step remembers of one stream: the state of its stages and measures in each timeline. */
public final class StepState {
  private static final int TIMELINES = 3;
  private static final int STAGES_PER_STEP = 2;

  /** The measures' states come after the stages', in the order of their catalogue. */
  private static final int MEASURES = TIMELINES * STAGES_PER_STEP;

  private @Nullable StageState[] states = new StageState[0];

  /**
   * Reads a stored form.
   *
   * @param named false for the forms up to release 0.2.0, in which the one measure's states follow
   *     the stages' with no name
   */
  public static StepState read(DataInput in, boolean named) throws IOException {
    StepState state = new StepState();
    state.states = new StageState[in.readUnsignedByte()];
    for (int i = 0; i < state.states.length; i++) {
      state.states[i] = in.readBoolean() ? StageState.read(in) : null;
    }
    while (named && in.readBoolean()) {
      int index = MEASURES + TIMELINES * MeasureCatalogue.placeOfType(in.readUTF());
      state.put(index + in.readUnsignedByte(), StageState.read(in));
    }
    return state;
  }

  /** Writes the stored form, which is part of the savepoint format. */
  public void write(DataOutput out) throws IOException {
    int stages = Math.min(MEASURES, states.length);
    out.writeByte(stages);
    for (int i = 0; i < stages; i++) {
      StageState state = states[i];
      out.writeBoolean(state != null);
      if (state != null) {
        state.write(out);
      }
    }
    for (int i = MEASURES; i < states.length; i++) {
      StageState state = states[i];
      if (state != null) {
        out.writeBoolean(true);
        out.writeUTF(MeasureCatalogue.TYPES.get((i - MEASURES) / TIMELINES).name());
        out.writeByte((i - MEASURES) % TIMELINES);
        state.write(out);
      }
    }
    out.writeBoolean(false);
  }

  public StepState copy() {
    StepState copy = new StepState();
    copy.states = new StageState[states.length];
    for (int i = 0; i < states.length; i++) {
      StageState state = states[i];
      copy.states[i] = state == null ? null : state.copy();
    }
    return copy;
  }

  /** The state of the step's first or second stage for a slice, started anew if it must be. */
  StageState of(Slice slice, int position, StatefulStage stage) {
    return continued(slice, position, STAGES_PER_STEP, stage);
  }

  /** The same for the measure at a place in the catalogue. */
  StageState ofMeasure(Slice slice, int place, StatefulStage stage) {
    return continued(slice, MEASURES + TIMELINES * place, 1, stage);
  }

  /** A stage's states are at {@code first} and then every {@code stride}, one for each timeline. */
  private StageState continued(Slice slice, int first, int stride, StatefulStage stage) {
    int index = first + stride * slice.timeline();
    StageState state = at(index);
    if (state == null || slice.fresh()) {
      List<StageState> earlier = new ArrayList<>();
      for (int timeline = 0; timeline < TIMELINES; timeline++) {
        StageState left = at(first + stride * timeline);
        if (left != null) {
          earlier.add(left);
        }
      }
      state = stage.restart(earlier);
      put(index, state);
    }
    return state;
  }

  private @Nullable StageState at(int index) {
    return index < states.length ? states[index] : null;
  }

  private void put(int index, StageState state) {
    if (index >= states.length) {
      states = Arrays.copyOf(states, index + 1);
    }
    states[index] = state;
  }
}
