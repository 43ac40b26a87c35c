package io.kinestream.datasets.simulator;

import io.kinestream.models.Packet;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.GaitEvent;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ObjLongConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes simulated recordings into a folder, with a note that says what they are. */
public final class SimulatedFiles {
  /** The name of the note. */
  public static final String NOTE = "SIMULATED.md";

  private static final String EVENT_HEADER =
      Stream.of("Right_Heel_Contact", "Right_Toe_Off", "Left_Heel_Contact", "Left_Toe_Off")
          .map(name -> "," + name + "," + name + "_Trigger")
          .collect(Collectors.joining());
  private static final Map<String, Integer> CODES =
      Arrays.stream(LocomotionMode.values())
          .collect(Collectors.toUnmodifiableMap(LocomotionMode::label, LocomotionMode::code));

  private final Path folder;

  /** Creates the folder and the note. */
  public SimulatedFiles(Path folder, long seed) throws IOException {
    this.folder = Files.createDirectories(folder);
    Files.writeString(
        folder.resolve(NOTE),
        "These recordings are simulated (`kinestream simulate`, seed "
            + seed
            + "). No person was measured, and they support no claim of accuracy.\n");
  }

  /** Writes plain CSV. */
  public void writePlain(SimulatedRecording recording, List<String> channels) throws IOException {
    String subject = recording.stream().subject();
    LabelTrack labels = recording.labels();
    write(
        folder.resolve(subject + "_" + recording.stream().session() + ".csv"),
        "subject,time," + String.join(",", channels) + ",label",
        recording,
        (line, row) ->
            appendFixed(line.append(subject).append(','), recording.timeOf(row), 1_000_000)
                .append(','),
        (line, row) -> line.append(labels.at(recording.timeOf(row))));
  }

  /** Writes a circuit's raw and post files, of which the second lists the true gait events. */
  public void writeEnabl3s(long seed, int subject, int circuit) throws IOException {
    String name = String.format(Locale.ROOT, "AB%03d", subject);
    String stem = String.format(Locale.ROOT, "%s_Circuit_%03d", name, circuit);
    Simulator rawSimulator = new Simulator(seed, SensorSet.FULL);
    SimulatedRecording raw = rawSimulator.circuit(subject, circuit);
    LabelTrack labels = raw.labels();
    ObjLongConsumer<StringBuilder> mode =
        (line, row) -> line.append(CODES.get(labels.at(raw.timeOf(row))));
    write(
        folder.resolve(name).resolve("Raw").resolve(stem + "_raw.csv"),
        String.join(",", rawSimulator.channels()) + ",Mode",
        raw,
        (line, row) -> {},
        mode);
    List<List<String>> events = eventCells(raw);
    write(
        folder.resolve(name).resolve("Processed").resolve(stem + "_post.csv"),
        String.join(",", SensorReadings.NAMES) + ",Mode" + EVENT_HEADER,
        new Simulator(seed, SensorReadings.NAMES, rawSimulator.rateHz()).circuit(subject, circuit),
        (line, row) -> {},
        (line, row) -> {
          mode.accept(line, row);
          events.forEach(
              cells -> line.append(',').append(row < cells.size() ? cells.get((int) row) : ","));
        });
  }

  /** For each kind of event, its rows counted from 1 and its triggers of mode and phase, twice. */
  private static List<List<String>> eventCells(SimulatedRecording recording) {
    List<List<String>> cells = Stream.<List<String>>generate(ArrayList::new).limit(4).toList();
    LabelTrack labels = recording.labels();
    for (GaitEvent event : recording.gaitEvents()) {
      long row = Math.round((event.timeMicros() - recording.startMicros()) / 1000.0);
      String trigger =
          CODES.get(labels.at(recording.timeOf(row - 2)))
              + (event.heelContact() ? "3" : "1")
              + CODES.get(labels.at(recording.timeOf(row + 2)))
              + (event.heelContact() ? "1" : "2");
      cells
          .get((event.left() ? 2 : 0) + (event.heelContact() ? 0 : 1))
          .add((row + 1) + "," + trigger);
    }
    return cells;
  }

  private static void write(
      Path file,
      String header,
      Recording recording,
      ObjLongConsumer<StringBuilder> start,
      ObjLongConsumer<StringBuilder> end)
      throws IOException {
    Files.createDirectories(file.toAbsolutePath().getParent());
    try (Writer out = Files.newBufferedWriter(file);
        Recording.Cursor cursor = recording.open()) {
      out.write(header + "\n");
      StringBuilder lines = new StringBuilder();
      long row = 0;
      for (Packet packet = cursor.next(); packet != null; packet = cursor.next()) {
        lines.setLength(0);
        for (int at = 0; at < packet.values().length; row++) {
          start.accept(lines, row);
          for (int c = 0; c < packet.width(); c++) {
            appendFixed(lines, Math.round(packet.values()[at++] * 1e4), 10_000).append(',');
          }
          end.accept(lines, row);
          lines.append('\n');
        }
        out.append(lines);
      }
    }
  }

  /** Appends a count of parts of a power of ten as a decimal; a formatter is ten times slower. */
  private static StringBuilder appendFixed(StringBuilder line, long parts, long perUnit) {
    line.append(parts < 0 ? "-" : "").append(Math.abs(parts) / perUnit);
    int point = line.length();
    line.append(perUnit + Math.abs(parts) % perUnit).setCharAt(point, '.');
    return line;
  }
}
