package io.kinestream.models.methods.intent.features;

import io.kinestream.models.InputException;
import io.kinestream.models.methods.intent.gait.GaitDetector;
import io.kinestream.models.methods.intent.gait.Horizon;
import io.kinestream.models.methods.intent.gait.LegTracker;
import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.Decision;
import io.kinestream.models.spi.GaitEvent;
import io.kinestream.models.spi.IntentFrontEnd;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.plan.Stages;
import java.util.Arrays;
import java.util.List;

/**
 * Describes the window that ends at each gait event. A row holds each channel's features, then the
 * decoder's activity as one-hot columns, then the kind of event. The state holds a ring of samples
 * that reaches back to the window of the latest possible report.
 */
public final class GaitFrontEnd implements IntentFrontEnd {
  /** Heel contact and toe off, of each leg. */
  public static final int EVENT_KINDS = 4;

  /** The activity until the decoder has answered. */
  public static final int NO_MODE = -1;

  private static final int SEEN = 0;
  private static final int MODE = 1;

  private final GaitDetector detector;
  private final Horizon horizon;
  private final StepEncoder encoder;
  private final int[] columns;
  private final List<Channel.Kind> kinds;
  private final int length;
  private final int ringRows;
  private final int signalWidth;
  private final int modes;

  /** Gives one of the chosen channels at a row of the window. */
  private interface Window {
    float value(int row, int channel);
  }

  GaitFrontEnd(
      Schema schema,
      GaitDetector detector,
      Horizon horizon,
      int[] columns,
      int length,
      StepEncoder encoder) {
    this.detector = detector;
    this.horizon = horizon;
    this.encoder = encoder;
    this.columns = columns;
    this.length = length;
    kinds =
        Arrays.stream(columns)
            .mapToObj(column -> Channel.of(schema.channels().get(column)).kind())
            .toList();
    ringRows = length + schema.samplesIn(LegTracker.MAX_LAG_SECONDS);
    signalWidth = kinds.stream().mapToInt(encoder::width).sum();
    modes = schema.labels().size();
  }

  public static GaitFrontEnd of(Stages stages) {
    if (stages.intentFrontEnd() instanceof GaitFrontEnd gait) {
      return gait;
    }
    throw new InputException(
        "The intent_front_end combined needs an intent_scorer of type network.");
  }

  static int kindOf(GaitEvent event) {
    return (event.heelContact() ? 0 : 2) + (event.left() ? 1 : 0);
  }

  public GaitDetector detector() {
    return detector;
  }

  Horizon lookAhead() {
    return horizon;
  }

  @Override
  public String horizon() {
    return horizon.name();
  }

  @Override
  public String side(GaitEvent event) {
    return detector.shanks().side(event);
  }

  /** The samples with zeros in the channels that give no features. */
  public Frames chosen(Frames samples) {
    if (columns.length == samples.width()) {
      return samples;
    }
    float[] values = new float[samples.count() * samples.width()];
    for (int at = 0; at < values.length; at += samples.width()) {
      for (int column : columns) {
        values[at + column] = samples.values()[at + column];
      }
    }
    return samples.withValues(samples.width(), values);
  }

  public StepEncoder encoder() {
    return encoder;
  }

  public int channels() {
    return columns.length;
  }

  /** The columns that describe the signal, which come first. */
  public int signalWidth() {
    return signalWidth;
  }

  public int modes() {
    return modes;
  }

  /** The current activity in the row at an offset, or {@link #NO_MODE}. */
  public int mode(float[] features, int offset) {
    for (int mode = 0; mode < modes; mode++) {
      if (features[offset + signalWidth + mode] > 0) {
        return mode;
      }
    }
    return NO_MODE;
  }

  public int kind(float[] features, int offset) {
    return (int) features[offset + width() - 1];
  }

  @Override
  public int width() {
    return signalWidth + modes + 1;
  }

  @Override
  public StageState start() {
    StageState state = StageState.of(ringRows * columns.length, GaitDetector.STATE_SIZE, 2);
    state.longs()[MODE] = NO_MODE;
    return state;
  }

  @Override
  public void push(
      StageState state,
      Frames samples,
      List<Decision> decisions,
      Frames.Builder windows,
      List<GaitEvent> events) {
    float[] ring = state.floats();
    long[] counters = state.longs();
    int stored = 0;
    int heard = 0;
    for (GaitDetector.Detection detection : detector.detect(state.doubles(), samples)) {
      store(state, samples, stored, detection.row() + 1);
      stored = detection.row() + 1;
      while (heard < decisions.size()
          && decisions.get(heard).timeMicros() <= samples.timesMicros()[detection.row()]) {
        counters[MODE] = decisions.get(heard++).label();
      }
      long first = counters[SEEN] - lag(detection) - length;
      int offset = windows.add(samples, detection.row());
      describeSignal(
          (row, channel) ->
              ring[(int) (Math.max(0, first + row) % ringRows) * columns.length + channel],
          windows.values(),
          offset);
      describeEvent(detection.event(), (int) counters[MODE], windows.values(), offset);
      events.add(detection.event());
    }
    store(state, samples, stored, samples.count());
    if (heard < decisions.size()) {
      counters[MODE] = decisions.get(decisions.size() - 1).label();
    }
  }

  private void store(StageState state, Frames samples, int from, int to) {
    for (int row = from; row < to; row++) {
      int at = (int) (state.longs()[SEEN]++ % ringRows) * columns.length;
      for (int channel = 0; channel < columns.length; channel++) {
        state.floats()[at + channel] = samples.value(row, columns[channel]);
      }
    }
  }

  /** Writes, into zeros, the row that a stream gets for an event of a whole segment. */
  public void describe(
      Frames samples, GaitDetector.Detection detection, int mode, float[] features, int offset) {
    describeSignal(samples, detection.row() - lag(detection), features, offset);
    describeEvent(detection.event(), mode, features, offset);
  }

  /** Writes the columns that describe the signal, for the window that ends at a row. */
  public void describeSignal(Frames samples, int last, float[] features, int offset) {
    int first = last + 1 - length;
    describeSignal(
        (row, channel) -> samples.value(Math.max(0, first + row), columns[channel]),
        features,
        offset);
  }

  private int lag(GaitDetector.Detection detection) {
    return encoder.endsAtReport() ? 0 : detection.lag();
  }

  private void describeSignal(Window window, float[] features, int offset) {
    double[] samples = new double[length];
    int at = offset;
    for (int channel = 0; channel < columns.length; channel++) {
      for (int row = 0; row < length; row++) {
        samples[row] = window.value(row, channel);
      }
      encoder.encode(kinds.get(channel), samples, features, at);
      at += encoder.width(kinds.get(channel));
    }
  }

  private void describeEvent(GaitEvent event, int mode, float[] features, int offset) {
    int at = offset + signalWidth;
    if (mode != NO_MODE) {
      features[at + mode] = 1;
    }
    features[at + modes] = kindOf(event);
  }
}
