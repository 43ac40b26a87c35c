package io.kinestream.cli.research;

import io.kinestream.models.InputException;
import io.kinestream.models.methods.motionunits.UnitDictionary;
import io.kinestream.models.methods.motionunits.UnitModel;
import io.kinestream.models.runtime.Pipeline;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Prints a dictionary. */
@Command(
    name = "dictionary",
    description = "Print the built-in dictionary, a model's, or a file's after checking it.",
    footer = {
      "",
      "Examples:",
      "  kinestream units dictionary > mine.yaml",
      "  kinestream units dictionary --check mine.yaml",
      "  kinestream train DATA --recipe motion-units --set scorer.dictionary=mine.yaml --out mine.model"
    })
final class DictionaryCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Option(
      names = "--model",
      paramLabel = "MODEL",
      description = "Print the dictionary that this model holds.")
  private @Nullable Path model;

  @Option(
      names = "--check",
      paramLabel = "FILE",
      description = "Check this file, and print it as it is understood.")
  private @Nullable Path file;

  @Override
  public void run() {
    if (model != null && file != null) {
      throw new InputException("Give --model or --check, not both.");
    }
    PrintWriter out = spec.commandLine().getOut();
    if (model != null) {
      out.print(new UnitModel(Pipeline.load(model).stages()).dictionary().toYaml());
    } else {
      out.print(file == null ? UnitDictionary.builtInYaml() : UnitDictionary.read(file).toYaml());
    }
    out.flush();
  }
}
