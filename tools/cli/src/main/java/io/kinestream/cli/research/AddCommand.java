package io.kinestream.cli.research;

import io.kinestream.models.InputException;
import io.kinestream.models.methods.motionunits.UnitDictionary;
import io.kinestream.models.methods.motionunits.UnitModel;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.store.Provenance;
import io.kinestream.models.store.StoredModel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
    StoredModel old = base.stored();
    UnitModel.Extended extended =
        new UnitModel(base.stages())
            .add(
                dictionary == null ? UnitDictionary.builtIn() : UnitDictionary.read(dictionary),
                activities);
    if (base.hasIntents()) {
      throw new InputException(
          "The model "
              + model
              + " also predicts intents, and that part needs data for a new activity.");
    }
    Map<Role, Weights> weights = new HashMap<>(old.weights());
    weights.put(Role.SCORER, extended.weights());
    weights.put(Role.TRANSITIONS, extended.withChanges(old.weightsOf(Role.TRANSITIONS)));
    Provenance origin = old.provenance();
    Pipeline grown =
        Pipeline.of(
            new StoredModel(
                old.recipe(),
                extended.schema(),
                new Provenance(
                    origin.seed(),
                    origin.subjects(),
                    origin.dataDigest(),
                    origin.libraries(),
                    base.id()),
                old.ranges(),
                weights));
    ModelFile.write(grown.stored(), out);
    List<String> labels = extended.schema().labels();
    spec.commandLine()
        .getOut()
        .printf(
            "Wrote %s: model %s, which adds %s.%n",
            out,
            grown.id(),
            String.join(", ", labels.subList(old.schema().labels().size(), labels.size())));
  }
}
