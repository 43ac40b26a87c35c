package io.kinestream.cli.models;

import io.kinestream.cli.common.DataOptions;
import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.models.InputException;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.store.StoredModel;
import io.kinestream.models.train.Trainer;
import java.nio.file.Files;
import java.nio.file.Path;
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
      "  kinestream train wearer.csv --from walk.model --out wearer.model"
    })
public final class TrainCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DATA", description = "A file, folder or zip of recordings.")
  private Path data;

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
      description = "Adapt this model to DATA, such as a few labelled minutes of one wearer.")
  private @Nullable Path from;

  @Mixin private RecipeOptions recipeOptions;
  @Mixin private DataOptions dataOptions;

  @Override
  public void run() {
    if (Files.isDirectory(out)) {
      throw new InputException("--out names the folder " + out + ", and a model is a file.");
    }
    StoredModel model;
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      Trainer trainer = new Trainer(seed, progress);
      if (from == null) {
        Recipe recipe = recipeOptions.recipe();
        model = trainer.train(dataOptions.open(data, progress, recipe.channels()), recipe);
      } else {
        Pipeline base = Pipeline.load(from);
        model =
            trainer.adapt(
                base,
                dataOptions.open(data, progress, base.schema().channels()),
                recipeOptions.variantOf(base.stored().recipe()));
      }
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
  }
}
