package io.kinestream.cli.networks;

import io.kinestream.cli.common.DataOptions;
import io.kinestream.cli.common.LabelMapOption;
import io.kinestream.cli.common.Words;
import io.kinestream.datasets.Dataset;
import io.kinestream.models.InputException;
import io.kinestream.models.methods.imported.SampleWindows;
import io.kinestream.models.recipe.LabelMap;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.plan.Durations;
import io.kinestream.onnx.importing.NetworkInput;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What a network is fed, in the same words for {@code windows} and {@code import}. */
final class NetworkOptions {
  /** That of the default recipe, whose decoder an imported network gets. */
  private static final double USUAL_HOP_SECONDS = 0.1;

  /** The options of DATA whose names these commands need for the network. */
  private static final Map<String, String> RENAMED =
      Map.of("--rate", "--data-rate", "--labels", "--data-labels");

  @Option(
      names = "--window",
      paramLabel = "LENGTH",
      description =
          "A window's samples, or its duration such as 2s (default: the graph's; for windows, 2.56s).")
  private @Nullable String window;

  @Option(
      names = "--hop",
      paramLabel = "LENGTH",
      description = "From one window to the next, in samples or as a duration (default: 100ms).")
  private @Nullable String hop;

  @Option(
      names = "--time-first",
      description = "Windows are [time, channels], as in Keras, and not [channels, time].")
  private boolean timeFirst;

  @Option(
      names = "--units",
      split = ",",
      paramLabel = "SENSOR=UNIT",
      description =
          "The network's units, such as acc=m/s^2,gyro=deg/s (default: g and rad/s). Samples are converted to them.")
  private Map<String, String> units = new LinkedHashMap<>();

  @Option(
      names = "--no-gravity",
      description = "The network takes acceleration without gravity, which devices must then send.")
  private boolean noGravity;

  @Mixin private LabelMapOption labelMap;

  private final DataOptions dataOptions = new DataOptions();

  /** Gives the command the options of DATA, of which two need other names. */
  @Spec(Spec.Target.MIXEE)
  void setCommand(CommandSpec command) {
    ArgGroupSpec.Builder group =
        ArgGroupSpec.builder()
            .validate(false)
            .exclusive(false)
            .heading("%nHow DATA is read (detected unless given; see docs/data.md):%n");
    for (OptionSpec option : CommandSpec.forAnnotatedObject(dataOptions).options()) {
      group.addArg(
          option.toBuilder()
              .names(RENAMED.getOrDefault(option.longestName(), option.longestName()))
              .build());
    }
    command.addArgGroup(group.build());
  }

  Dataset dataset(List<Path> data, Progress progress, List<String> channels) {
    try {
      return dataOptions.dataset(data, progress, channels);
    } catch (InputException e) {
      throw new InputException(
          String.valueOf(e.getMessage()).replaceAll("--(rate|labels)\\b", "--data-$1"), e);
    }
  }

  LabelMap labelMap() {
    return labelMap.map();
  }

  boolean timeFirst() {
    return timeFirst;
  }

  NetworkInput input(List<String> channels, double rateHz) {
    return new NetworkInput(channels, rateHz, units, !noGravity);
  }

  /** The samples that --window asks for, if it is given. */
  OptionalInt samples(Schema schema) {
    return window == null
        ? OptionalInt.empty()
        : OptionalInt.of(samples(window, "--window", schema));
  }

  SampleWindows frontEnd(Schema schema, int samples) {
    return new SampleWindows(
        schema,
        samples,
        hop == null
            ? Math.min(samples, schema.samplesIn(USUAL_HOP_SECONDS))
            : samples(hop, "--hop", schema),
        timeFirst);
  }

  private static int samples(String length, String option, Schema schema) {
    if (length.matches("[0-9]{1,9}")) {
      return Integer.parseInt(length);
    }
    long micros = Durations.micros(length, option + ", unless it is a number of samples,");
    return micros == 0 ? 0 : schema.samplesIn(micros / 1e6);
  }

  /** What the network gets, as a sentence. */
  static String describe(SampleWindows windows) {
    return "A window is "
        + Words.count(windows.length(), "sample")
        + " at "
        + Words.number(windows.schema().rateHz())
        + " Hz, and comes every "
        + Words.count(windows.hop(), "sample")
        + ": "
        + NetworkInput.describe(windows.schema())
        + ".";
  }
}
