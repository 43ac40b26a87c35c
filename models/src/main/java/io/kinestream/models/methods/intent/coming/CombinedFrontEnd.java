package io.kinestream.models.methods.intent.coming;

import io.kinestream.models.InputException;
import io.kinestream.models.methods.intent.features.GaitFrontEnd;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.spi.Decision;
import io.kinestream.models.spi.FrontEnd;
import io.kinestream.models.spi.GaitEvent;
import io.kinestream.models.spi.IntentFrontEnd;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.plan.Stages;
import java.util.Arrays;
import java.util.List;

/**
 * At each gait event, gives the newest samples, the newest window of the model's own front end, and
 * the decoder's belief in each activity. The first two are the network's inputs.
 *
 * <p>Each array of the state holds the gait front end's and then the other's. The floats end with
 * the newest window and beliefs.
 */
final class CombinedFrontEnd implements IntentFrontEnd {
  private final GaitFrontEnd gait;
  private final FrontEnd hops;
  private final StageState gaitStart;
  private final StageState hopsStart;

  CombinedFrontEnd(GaitFrontEnd gait, FrontEnd hops) {
    this.gait = gait;
    this.hops = hops;
    gaitStart = gait.start();
    hopsStart = hops.start();
  }

  static CombinedFrontEnd of(Stages stages) {
    if (stages.intentFrontEnd() instanceof CombinedFrontEnd combined) {
      return combined;
    }
    throw new InputException(
        "The intent_scorer network needs an intent_front_end of type combined.");
  }

  GaitFrontEnd gait() {
    return gait;
  }

  FrontEnd hops() {
    return hops;
  }

  /** The columns that the network takes, which come first. */
  int inputs() {
    return gait.signalWidth() + hops.width();
  }

  @Override
  public int width() {
    return inputs() + gait.modes();
  }

  @Override
  public String horizon() {
    return gait.horizon();
  }

  @Override
  public String side(GaitEvent event) {
    return gait.side(event);
  }

  @Override
  public StageState start() {
    StageState state =
        StageState.of(
            newestAt() + hops.width() + gait.modes(),
            gaitStart.doubles().length + hopsStart.doubles().length,
            gaitStart.longs().length + hopsStart.longs().length);
    join(gaitStart, hopsStart, state);
    return state;
  }

  @Override
  public void push(
      StageState state,
      Frames samples,
      List<Decision> decisions,
      Frames.Builder windows,
      List<GaitEvent> events) {
    StageState first = part(state, StageState.of(0, 0, 0), gaitStart);
    StageState second = part(state, gaitStart, hopsStart);
    Frames.Builder steps = new Frames.Builder(gait.width(), 1);
    Frames.Builder hopWindows = new Frames.Builder(hops.width(), decisions.size());
    gait.push(first, samples, decisions, steps, events);
    hops.push(second, gait.chosen(samples), hopWindows);
    join(first, second, state);

    Frames found = steps.build();
    Frames described = hopWindows.build();
    for (int row = 0; row < found.count(); row++) {
      remember(state, described, decisions, found.timesMicros()[row]);
      int offset = windows.add(found, row);
      System.arraycopy(
          found.values(), row * found.width(), windows.values(), offset, gait.signalWidth());
      System.arraycopy(
          state.floats(),
          newestAt(),
          windows.values(),
          offset + gait.signalWidth(),
          hops.width() + gait.modes());
    }
    remember(state, described, decisions, Long.MAX_VALUE);
  }

  /** Keeps the newest window and beliefs that are not after a time. */
  private void remember(
      StageState state, Frames windows, List<Decision> decisions, long timeMicros) {
    for (int row = windows.count() - 1; row >= 0; row--) {
      if (windows.timesMicros()[row] <= timeMicros) {
        System.arraycopy(
            windows.values(), row * hops.width(), state.floats(), newestAt(), hops.width());
        break;
      }
    }
    for (int i = decisions.size() - 1; i >= 0; i--) {
      if (decisions.get(i).timeMicros() <= timeMicros) {
        System.arraycopy(
            decisions.get(i).beliefs(), 0, state.floats(), newestAt() + hops.width(), gait.modes());
        break;
      }
    }
  }

  private int newestAt() {
    return gaitStart.floats().length + hopsStart.floats().length;
  }

  /** A copy of the part of a state that is shaped like one state, and follows one like another. */
  private static StageState part(StageState whole, StageState after, StageState like) {
    int floats = after.floats().length;
    int doubles = after.doubles().length;
    int longs = after.longs().length;
    return new StageState(
        Arrays.copyOfRange(whole.floats(), floats, floats + like.floats().length),
        Arrays.copyOfRange(whole.doubles(), doubles, doubles + like.doubles().length),
        Arrays.copyOfRange(whole.longs(), longs, longs + like.longs().length));
  }

  private static void join(StageState first, StageState second, StageState whole) {
    put(first, StageState.of(0, 0, 0), whole);
    put(second, first, whole);
  }

  private static void put(StageState part, StageState after, StageState whole) {
    System.arraycopy(part.floats(), 0, whole.floats(), after.floats().length, part.floats().length);
    System.arraycopy(
        part.doubles(), 0, whole.doubles(), after.doubles().length, part.doubles().length);
    System.arraycopy(part.longs(), 0, whole.longs(), after.longs().length, part.longs().length);
  }
}
