package io.kinestream.cli.research;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.evaluation.units.AlignmentPlot;
import io.kinestream.models.InputException;
import io.kinestream.models.methods.motionunits.UnitModel;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Schema;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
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
  private static final ObjectMapper JSON = new ObjectMapper();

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
    Map<Integer, AlignmentPlot> plots = new TreeMap<>();
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      List<UnitModel.Bout> bouts = data.bouts(pipeline, units, progress);
      Files.createDirectories(out);
      try (Writer spans = Files.newBufferedWriter(out.resolve("alignment.jsonl"))) {
        for (int i = 0; i < bouts.size(); i++) {
          UnitModel.Bout bout = bouts.get(i);
          int[] path = units.align(bout);
          write(spans, bout, path, schema.labels().get(bout.label()), units.unitsOf(bout.label()));
          plots
              .computeIfAbsent(bout.label(), label -> new AlignmentPlot(schema, label, units))
              .add(bout, path);
          progress.advance("Aligning", i + 1, bouts.size());
        }
      }
      for (Map.Entry<Integer, AlignmentPlot> plot : plots.entrySet()) {
        String label = schema.labels().get(plot.getKey()).replaceAll("[^\\w-]", "_");
        String name =
            (plot.getKey() + 1) + "-" + label.substring(0, Math.min(60, label.length())) + ".svg";
        Files.writeString(out.resolve(name), plot.getValue().draw(channel));
      }
    } catch (IOException e) {
      throw new InputException("The folder " + out + " cannot be written: " + e, e);
    }
    spec.commandLine()
        .getOut()
        .printf(Locale.ROOT, "Wrote alignment.jsonl and %d plots to %s.%n", plots.size(), out);
  }

  /** One line for each stretch of a unit, with the times of its first and last windows. */
  private static void write(
      Writer spans, UnitModel.Bout bout, int[] path, String activity, List<String> units)
      throws IOException {
    int from = 0;
    for (int row = 1; row <= path.length; row++) {
      if (row == path.length || path[row] != path[from]) {
        ObjectNode span =
            JSON.createObjectNode()
                .put("subject", bout.samples().stream().subject())
                .put("session", bout.samples().stream().session())
                .put("activity", activity)
                .put("unit", units.get(path[from]))
                .put("first_us", bout.timesMicros()[from])
                .put("last_us", bout.timesMicros()[row - 1]);
        spans.write(span + "\n");
        from = row;
      }
    }
  }
}
