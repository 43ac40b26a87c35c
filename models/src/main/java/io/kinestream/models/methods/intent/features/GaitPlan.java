package io.kinestream.models.methods.intent.features;

import io.kinestream.models.InputException;
import io.kinestream.models.methods.intent.gait.GaitDetector;
import io.kinestream.models.methods.intent.gait.Horizon;
import io.kinestream.models.methods.intent.gait.Shanks;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * The settings of a {@link GaitFrontEnd}. All that it learns is which axis each shank swings on.
 */
public final class GaitPlan implements StagePlan {
  private static final int MAX_STATE_VALUES = 1 << 20;
  private static final String LONE_SHANK = "lone_shank";

  private final Settings settings;
  private final BiFunction<Schema, Integer, StepEncoder> encoders;
  private final Horizon horizon;
  private final double windowSeconds;
  private final List<String> channels;
  private final String rightShank;
  private final String leftShank;

  public GaitPlan(Settings settings, BiFunction<Schema, Integer, StepEncoder> encoders) {
    this.settings = settings;
    this.encoders = encoders;
    String name = settings.text("horizon", Horizon.STEP.name());
    horizon =
        Horizon.parse(name)
            .orElseThrow(
                () ->
                    settings.refuse(
                        "horizon",
                        "must be step, stride or a duration of at most 3s, not " + name));
    windowSeconds = settings.seconds("window", "500ms");
    channels = settings.texts("channels");
    rightShank = settings.text("right_shank", "");
    leftShank = settings.text("left_shank", "");
  }

  /** Refuses a schema that the settings do not suit. */
  @Override
  public void check(Schema schema) {
    frontEnd(schema, shanks(schema, List.of()));
  }

  @Override
  public Weights fit(Training training) {
    Shanks shanks = shanks(training.schema(), training.segments());
    for (int column : new int[] {shanks.right(), shanks.left()}) {
      if (column != Shanks.ABSENT && rightShank.isEmpty() && leftShank.isEmpty()) {
        ShankCheck.requireUnlessNamedSo(training, column);
      }
    }
    if (!shanks.sided()) {
      training
          .progress()
          .notice(
              "The name "
                  + training.schema().channels().get(shanks.right())
                  + " gives no leg, so intents have the side unknown. Setting intent_front_end.right_shank or left_shank to it names the leg.");
      return Weights.builder().put(LONE_SHANK, new int[] {shanks.right()}).build();
    }
    if (shanks.right() == Shanks.ABSENT || shanks.left() == Shanks.ABSENT) {
      training
          .progress()
          .notice(
              "No channel is the "
                  + (shanks.right() == Shanks.ABSENT ? "right" : "left")
                  + " shank's angular velocity, so only the other leg gives intents.");
    }
    return Weights.builder().put("shanks", new int[] {shanks.right(), shanks.left()}).build();
  }

  @Override
  public GaitFrontEnd load(Stages earlier, Weights weights) {
    boolean sided = !weights.has(LONE_SHANK);
    int[] columns = weights.ints(sided ? "shanks" : LONE_SHANK);
    if (columns.length != (sided ? 2 : 1)
        || Arrays.stream(columns)
            .anyMatch(column -> column < Shanks.ABSENT || column >= earlier.schema().width())) {
      throw new InputException("Its shanks are not among its channels.");
    }
    return frontEnd(
        earlier.schema(), new Shanks(columns[0], sided ? columns[1] : Shanks.ABSENT, sided));
  }

  private Shanks shanks(Schema schema, List<Segment> segments) {
    return Shanks.find(
        schema.channels(),
        segments,
        rightShank,
        leftShank,
        "the settings intent_front_end.right_shank and intent_front_end.left_shank");
  }

  private GaitFrontEnd frontEnd(Schema schema, Shanks shanks) {
    List<String> missing =
        channels.stream().filter(name -> !schema.channels().contains(name)).toList();
    if (!missing.isEmpty()) {
      throw settings.refuse(
          "channels", "names " + missing + ", and the model's channels are " + schema.channels());
    }
    int[] columns =
        IntStream.range(0, schema.width())
            .filter(
                column -> channels.isEmpty() || channels.contains(schema.channels().get(column)))
            .toArray();
    int length = schema.samplesIn(windowSeconds);
    if ((long) length * columns.length > MAX_STATE_VALUES) {
      throw settings.refuse("window", "holds more than " + MAX_STATE_VALUES + " values");
    }
    return new GaitFrontEnd(
        schema,
        new GaitDetector(shanks, schema.rateHz()),
        horizon,
        columns,
        length,
        encoders.apply(schema, length));
  }
}
