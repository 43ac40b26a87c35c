package io.kinestream.evaluation.units;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.models.InputException;
import io.kinestream.models.methods.motionunits.UnitModel;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.Progress;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Writes where each unit lies in labelled bouts: {@code alignment.jsonl}, and a plot an activity.
 */
public final class AlignmentFiles {
  private static final ObjectMapper JSON = new ObjectMapper();

  private AlignmentFiles() {}

  /**
   * Aligns the bouts, and returns the number of plots.
   *
   * @param channel the one to plot, or null for the one that tells each activity's units apart best
   */
  public static int write(
      Path out,
      Schema schema,
      UnitModel units,
      List<UnitModel.Bout> bouts,
      @Nullable String channel,
      Progress progress) {
    Map<Integer, AlignmentPlot> plots = new TreeMap<>();
    try {
      Files.createDirectories(out);
      try (Writer spans = Files.newBufferedWriter(out.resolve("alignment.jsonl"))) {
        for (int i = 0; i < bouts.size(); i++) {
          UnitModel.Bout bout = bouts.get(i);
          int[] path = units.align(bout);
          writeSpans(
              spans, bout, path, schema.labels().get(bout.label()), units.unitsOf(bout.label()));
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
    return plots.size();
  }

  /** One line for each stretch of a unit, with the times of its first and last windows. */
  private static void writeSpans(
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
