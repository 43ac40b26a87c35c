package io.kinestream.cli.models;

import io.kinestream.cli.common.DataOptions;
import io.kinestream.cli.common.LabelMapOption;
import io.kinestream.cli.common.SafeText;
import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.cli.common.Words;
import io.kinestream.models.InputException;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.store.StoredModel;
import io.kinestream.models.train.Adaptation;
import io.kinestream.models.train.HeldBackScore;
import io.kinestream.models.train.Trainer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Trains a model, or adapts one. */
@Command(
    name = "train",
    description = "Train a model on labelled recordings.",
    footer = {
      "",
      "Examples:",
      "  kinestream train recordings/ --out walk.model",
      "  kinestream train lab/ ward.zip --label-map 'jog=running,stairs=up|down' --out both.model",
      "  kinestream train wearer.csv --from everyday --out wearer.model"
    })
public final class TrainCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "DATA",
      description =
          "Files, folders or zips of recordings. Each is a data set, with subjects of its own.")
  private List<Path> data;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "MODEL",
      description = "The model file to write.")
  private Path out;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same data and seed give the same model (default: 1).")
  private long seed = 1;

  @Option(
      names = "--from",
      paramLabel = "MODEL",
      description =
          "Adapt this model, a file or a ready-made one, to DATA such as a few labelled minutes of one wearer. Its weights are kept unless the new ones do better on held-back data.")
  private @Nullable Path from;

  @Option(
      names = "--no-check",
      description = "With --from, take the new weights without testing them.")
  private boolean unchecked;

  @Mixin private RecipeOptions recipeOptions;
  @Mixin private LabelMapOption labelMap;
  @Mixin private DataOptions dataOptions;

  @Override
  public void run() {
    if (Files.isDirectory(out)) {
      throw new InputException("--out names the folder " + out + ", and a model is a file.");
    }
    if (unchecked && from == null) {
      throw new InputException("--no-check goes with --from.");
    }
    StoredModel model;
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      model = from == null ? train(progress) : adapt(Pipeline.load(from), progress);
    }
    ModelFile.write(model, out);
    Schema schema = model.schema();
    spec.commandLine()
        .getOut()
        .printf(
            Locale.ROOT,
            "Wrote %s: model %s, %d activities, %d channels at %.5g Hz, from %d subjects.%n",
            out,
            ModelFile.identify(model).id(),
            schema.labels().size(),
            schema.width(),
            schema.rateHz(),
            model.provenance().subjects().size());
    say("Activities: " + String.join(", ", schema.labels()) + ".");
  }

  private StoredModel train(Progress progress) {
    Recipe recipe = recipeOptions.recipe().after(labelMap.map());
    return new Trainer(seed, progress)
        .train(dataOptions.dataset(data, progress, recipe.channels()).recordings(), recipe);
  }

  private StoredModel adapt(Pipeline base, TerminalProgress progress) {
    Recipe recipe = recipeOptions.variantOf(base.stored().recipe()).after(labelMap.map());
    List<Recording> recordings =
        dataOptions.dataset(data, progress, base.schema().channels()).recordings();
    Adaptation adaptation = new Adaptation(base, recordings, recipe, seed, progress);
    if (unchecked) {
      return adaptation.adapted();
    }
    HeldBackScore score = adaptation.check();
    progress.close();
    say(
        String.format(
            Locale.ROOT,
            "On %s of held-back data, live accuracy is %.3f with the old weights and %.3f with new ones. A gain under %.3f could be chance.",
            Words.duration(score.samples() / base.schema().rateHz()),
            score.before(),
            score.after(),
            score.margin()));
    say(
        score.improved()
            ? "Adapting helps, so the model is adapted to all the data."
            : "Kept the old weights of "
                + base.id()
                + ", since the new ones are not clearly better.");
    return score.improved() ? adaptation.adapted() : adaptation.unchanged();
  }

  private void say(String line) {
    spec.commandLine().getOut().println(SafeText.visible(line));
  }
}
