package io.kinestream.cli.networks;

import io.kinestream.cli.common.SafeText;
import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.cli.common.Words;
import io.kinestream.models.InputException;
import io.kinestream.models.deployment.DeployedFile;
import io.kinestream.models.methods.imported.SampleWindows;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.store.StoredModel;
import io.kinestream.models.summary.BoutTracker;
import io.kinestream.onnx.graph.GraphFile;
import io.kinestream.onnx.importing.NetworkImport;
import io.kinestream.onnx.importing.NetworkInput;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Makes a model of a network that was trained elsewhere. */
@Command(
    name = "import",
    description = "Make a model of a network in an ONNX file.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Examples:",
      "  kinestream import net.onnx --labels still,walking --rate 50 \\",
      "      --channels acc_x,acc_y,acc_z --out net.model",
      "  kinestream import net.onnx recordings/ --labels still,walking --rate 50 \\",
      "      --channels acc_x,acc_y,acc_z --trained-on 01,02 --out net.model"
    })
public final class ImportCommand implements Runnable {
  /** The longest gap between results, less room for a slow clock. */
  private static final double LONGEST_HOP_SECONDS = 0.95 * BoutTracker.DEFAULT_MAX_GAP.toSeconds();

  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "NET.onnx",
      description = "A graph from floats as [batch, channels, time] to a score for each label.")
  private Path network;

  @Parameters(
      index = "1..*",
      paramLabel = "DATA",
      description =
          "Labelled recordings, from which the HMM, the context prior and the ranges of values are learnt. Without them, the decoder is plainly sticky.")
  private List<Path> data = new ArrayList<>();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "MODEL",
      description = "The model file to write.")
  private Path out;

  @Option(
      names = "--labels",
      required = true,
      split = ",",
      paramLabel = "LABEL",
      description = "The labels, in the order of the scores.")
  private List<String> labels;

  @Option(
      names = "--channels",
      required = true,
      split = ",",
      paramLabel = "NAME",
      description = "The channels, in the network's order.")
  private List<String> channels;

  @Option(
      names = "--rate",
      required = true,
      paramLabel = "HZ",
      description = "The rate that the network was trained at. Samples are brought to it.")
  private double rateHz;

  @Option(
      names = "--scores",
      paramLabel = "KIND",
      description = "logits (default), which log probabilities are too, or probabilities.")
  private String scores = "logits";

  @Option(
      names = "--trained-on",
      split = ",",
      paramLabel = "SUBJECT",
      description =
          "The subjects that the network learnt from, so that evaluate can tell them from new ones.")
  private @Nullable List<String> trainedOn;

  @Option(
      names = "--set",
      paramLabel = "SETTING=VALUE",
      description =
          "Changes a setting of the decoder, as in unknown_below=0.6; decoder.type=instant gives the network's own answers.")
  private List<String> assignments = new ArrayList<>();

  @Mixin private NetworkOptions options;

  @Override
  public void run() {
    if (Files.isDirectory(out)) {
      throw new InputException("--out names the folder " + out + ", and a model is a file.");
    }
    if (!List.of("logits", "probabilities").contains(scores)) {
      throw new InputException("--scores takes logits or probabilities, not \"" + scores + "\".");
    }
    NetworkInput input = options.input(channels, rateHz);
    Schema schema = input.schema(labels, List.of());
    GraphFile file = ofNetwork(() -> NetworkImport.read(network));
    SampleWindows windows = options.frontEnd(schema, samples(file, schema));
    if (windows.hopSeconds() > LONGEST_HOP_SECONDS) {
      throw new InputException(
          "--hop must be at most "
              + Words.number(LONGEST_HOP_SECONDS)
              + " s, or bouts and summaries would count the time between results as without data. It need not be the hop of training.");
    }
    NetworkImport importing = new NetworkImport(file, input, labels, recipe(windows), trainedOn);
    StoredModel model = ofNetwork(importing::plain);
    if (!data.isEmpty()) {
      try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
        model = importing.learnt(options.dataset(data, progress, channels).recordings(), progress);
      }
    }
    ModelFile.write(model, out);
    say(
        "Wrote "
            + out
            + ": model "
            + ModelFile.identify(model).id()
            + ", with "
            + (data.isEmpty() ? "nothing learnt from data." : "what was learnt from DATA."));
    say(NetworkOptions.describe(options.frontEnd(model.schema(), windows.length())));
    say("Activities: " + String.join(", ", labels) + ".");
    if (data.isEmpty()) {
      say("Without DATA, nothing has checked these units or the order of the labels.");
    }
    if (file.bytes().length > DeployedFile.MAX_BYTES) {
      say("It is too large for deploy, so give it to a job as --model.");
    }
  }

  private int samples(GraphFile file, Schema schema) {
    long stated =
        ofNetwork(() -> NetworkImport.samplesOf(file, channels.size(), options.timeFirst()));
    return options
        .samples(schema)
        .orElseGet(
            () -> {
              if (stated == GraphFile.FREE) {
                throw new InputException(
                    network
                        + " takes windows of any length. Give the one that it was trained on as --window.");
              }
              return (int) Math.min(Integer.MAX_VALUE, stated);
            });
  }

  private Recipe recipe(SampleWindows windows) {
    Recipe usual =
        NetworkImport.recipe(
            String.valueOf(network.getFileName()).replaceFirst("(?i)(?<=.)\\.onnx$", ""),
            windows,
            scores);
    Recipe changed = usual.with(assignments);
    if (!changed.agreesUpTo(Role.SCORER, usual)
        || changed.plans().containsKey(Role.INTENT_SCORER)) {
      throw new InputException(
          "--set changes only what comes after the network: decoder, transitions, unknown_below and any_orientation.");
    }
    return changed.after(options.labelMap());
  }

  private <T> T ofNetwork(Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException e) {
      throw new InputException("The network " + network + " cannot be used: " + e.getMessage(), e);
    }
  }

  private void say(String line) {
    spec.commandLine().getOut().println(SafeText.visible(line));
  }
}
