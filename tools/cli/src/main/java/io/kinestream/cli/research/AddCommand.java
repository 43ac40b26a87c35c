package io.kinestream.cli.research;

import io.kinestream.evaluation.units.AddedActivities;
import io.kinestream.models.InputException;
import io.kinestream.models.methods.motionunits.UnitDictionary;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.store.ModelFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Adds activities to a model without data. */
@Command(
    name = "add",
    description = "Add activities that consist of a model's trained units, with no new data.",
    footer = {
      "",
      "Example:",
      "  kinestream units add --model walk.model --dictionary mine.yaml --activity stand_to_lie --out more.model"
    })
final class AddCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "MODEL",
      description = "The trained model.")
  private Path model;

  @Option(
      names = "--dictionary",
      paramLabel = "FILE",
      description =
          "The file that lists the new activities' units (default: the built-in dictionary).")
  private @Nullable Path dictionary;

  @Option(
      names = "--activity",
      paramLabel = "NAME",
      description =
          "An activity to add; may be repeated (default: all in FILE that the model lacks).")
  private List<String> activities = new ArrayList<>();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "MODEL",
      description = "The model file to write.")
  private Path out;

  @Override
  public void run() {
    if (dictionary == null && activities.isEmpty()) {
      throw new InputException("Say what to add with --dictionary, --activity or both.");
    }
    if (Files.isDirectory(out)) {
      throw new InputException("--out names the folder " + out + ", and a model is a file.");
    }
    Pipeline base = Pipeline.load(model);
    Pipeline grown =
        AddedActivities.to(
            base,
            model.toString(),
            dictionary == null ? UnitDictionary.builtIn() : UnitDictionary.read(dictionary),
            activities);
    ModelFile.write(grown.stored(), out);
    List<String> labels = grown.schema().labels();
    spec.commandLine()
        .getOut()
        .printf(
            "Wrote %s: model %s, which adds %s.%n",
            out,
            grown.id(),
            String.join(", ", labels.subList(base.schema().labels().size(), labels.size())));
  }
}
