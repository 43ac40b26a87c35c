package io.kinestream.models.runtime;

import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.StatefulStage;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one step remembers of one stream: the state of each of its stages in each timeline. */
public final class StepState {
  private static final int STAGES_PER_STEP = 2;

  /** Each timeline's state of measuring movement comes after the stages' of all three timelines. */
  private static final int MOVEMENT = 3 * STAGES_PER_STEP;

  private @Nullable StageState[] states = new StageState[0];

  public static StepState read(DataInput in) throws IOException {
    StepState state = new StepState();
    state.states = new StageState[in.readUnsignedByte()];
    for (int i = 0; i < state.states.length; i++) {
      state.states[i] = in.readBoolean() ? StageState.read(in) : null;
    }
    return state;
  }

  public void write(DataOutput out) throws IOException {
    out.writeByte(states.length);
    for (StageState state : states) {
      out.writeBoolean(state != null);
      if (state != null) {
        state.write(out);
      }
    }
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
    int index = slice.timeline() * STAGES_PER_STEP + position;
    if (index >= states.length) {
      states = Arrays.copyOf(states, index + 1);
    }
    StageState state = states[index];
    if (state == null || slice.fresh()) {
      state = stage.restart(allAt(position));
      states[index] = state;
    }
    return state;
  }

  /** The step's state for measuring movement, which state from before that began lacks. */
  StageState ofMovement(Slice slice, StatefulStage stage) {
    int index = MOVEMENT + slice.timeline();
    if (index >= states.length) {
      states = Arrays.copyOf(states, index + 1);
    }
    StageState state = states[index];
    if (state == null || slice.fresh()) {
      state = stage.start();
      states[index] = state;
    }
    return state;
  }

  private List<StageState> allAt(int position) {
    List<StageState> all = new ArrayList<>();
    for (int index = position;
        index < Math.min(MOVEMENT, states.length);
        index += STAGES_PER_STEP) {
      StageState state = states[index];
      if (state != null) {
        all.add(state);
      }
    }
    return all;
  }
}
