package io.kinestream.cli.models;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.kinestream.cli.common.DataOptions;
import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.datasets.survey.DataSummary;
import io.kinestream.datasets.survey.DataSurvey;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Shows what a model or some recordings hold. */
@Command(
    name = "inspect",
    description =
        "Show what a model holds, or how recordings are understood: channels, units, rates, gaps and labels.",
    footer = {
      "",
      "Examples:",
      "  kinestream inspect recordings/",
      "  kinestream inspect export.csv --map 'Accel_WR_*=acc_*' --convert acc=g",
      "  kinestream inspect walk.model"
    })
public final class InspectCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "MODEL|DATA",
      description = "A model, or a file, folder or zip of recordings.")
  private Path path;

  @Option(names = "--json", description = "Print JSON, with nothing shortened.")
  private boolean json;

  @Mixin private DataOptions dataOptions;

  @Override
  public void run() {
    PrintWriter out = spec.commandLine().getOut();
    if (ModelSummary.isModel(path)) {
      ModelSummary model = ModelSummary.of(path);
      out.println(json ? toJson(model) : model.text());
    } else {
      DataSummary data;
      try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
        data = DataSurvey.of(dataOptions.dataset(path, progress, List.of()), progress);
      }
      out.println(json ? toJson(data) : new DataText(data).text());
    }
  }

  private static String toJson(Object summary) {
    return new ObjectMapper()
        .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
        .valueToTree(summary)
        .toPrettyString();
  }
}
