package io.kinestream.evaluation.chart;

import io.kinestream.models.InputException;
import io.kinestream.web.markup.Tag;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Writes the charts of an experiment that has no report of its own. */
public final class ChartFiles {
  private ChartFiles() {}

  /** Writes each SVG under its file name, and makes the folder if need be. */
  public static void write(Path folder, Map<String, Tag> charts) {
    try {
      Files.createDirectories(folder);
      for (Map.Entry<String, Tag> chart : charts.entrySet()) {
        Files.writeString(folder.resolve(chart.getKey()), chart.getValue().write() + "\n");
      }
    } catch (IOException e) {
      throw new InputException("The folder " + folder + " cannot be written: " + e, e);
    }
  }
}
