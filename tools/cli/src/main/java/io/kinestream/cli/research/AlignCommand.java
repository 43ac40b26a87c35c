package io.kinestream.cli.research;

import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.evaluation.units.AlignmentFiles;
import io.kinestream.models.InputException;
import io.kinestream.models.methods.motionunits.UnitModel;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Schema;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Writes forced alignments and their plots. */
@Command(
    name = "align",
    description =
        "Find where each unit lies in each labelled bout. Writes alignment.jsonl, and a plot for each activity.",
    footer = {
      "",
      "Example:",
      "  kinestream units align unseen/ --model walk.model --channel gyro_x --out aligned"
    })
final class AlignCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private LabelledData data;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder to write to.")
  private Path out;

  @Option(
      names = "--channel",
      paramLabel = "NAME",
      description =
          "The channel to plot (default: the one that differs most between an activity's units).")
  private @Nullable String channel;

  @Override
  public void run() {
    Pipeline pipeline = data.model();
    UnitModel units = new UnitModel(pipeline.stages());
    Schema schema = pipeline.schema();
    if (channel != null && !schema.channels().contains(channel)) {
      throw new InputException(
          "The model has no channel "
              + channel
              + ". It has "
              + String.join(", ", schema.channels())
              + ".");
    }
    int plots;
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      List<UnitModel.Bout> bouts = data.bouts(pipeline, units, progress);
      plots = AlignmentFiles.write(out, schema, units, bouts, channel, progress);
    }
    spec.commandLine()
        .getOut()
        .printf(Locale.ROOT, "Wrote alignment.jsonl and %d plots to %s.%n", plots, out);
  }
}
