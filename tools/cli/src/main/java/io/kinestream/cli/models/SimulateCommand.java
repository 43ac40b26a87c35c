package io.kinestream.cli.models;

import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.cli.common.Words;
import io.kinestream.datasets.reading.Format;
import io.kinestream.datasets.simulator.SensorSet;
import io.kinestream.datasets.simulator.SimulatedDays;
import io.kinestream.datasets.simulator.SimulatedFiles;
import io.kinestream.datasets.simulator.Simulator;
import io.kinestream.models.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Writes simulated recordings. */
@Command(
    name = "simulate",
    description =
        "Write simulated recordings of circuits with sitting, standing, walking, ramps and stairs.",
    footer = {
      "",
      "Examples:",
      "  kinestream simulate --out simulated/ --subjects 6",
      "  kinestream simulate --out simulated/ --format enabl3s --subjects 2 --circuits 2"
    })
public final class SimulateCommand implements Runnable {
  private static final int MAX_FILES = 50_000;

  @Spec private CommandSpec spec;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder to write: a new or empty one.")
  private Path out;

  @Option(names = "--subjects", paramLabel = "N", description = "How many subjects (default: 6).")
  private int subjects = 6;

  @Option(
      names = "--first-subject",
      paramLabel = "N",
      description = "The first subject's number, to make others than before (default: 1).")
  private int firstSubject = 1;

  @Option(
      names = "--circuits",
      paramLabel = "N",
      description = "Circuits of about 50 s for each subject, a file each (default: 4).")
  private @Nullable Integer circuits;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "Instead, one unbroken recording of this length for each subject.")
  private @Nullable Double seconds;

  @Option(
      names = "--days",
      paramLabel = "N",
      description =
          "Instead, this many days of a thigh's accelerometer, as an Axivity .cwa file for each subject (37 MB a day).")
  private @Nullable Integer days;

  @Option(
      names = "--sensors",
      paramLabel = "SET",
      description =
          "light (default: 9 channels, 100 Hz), phone (6, 50 Hz), leg (19, 500 Hz) or full (48, 1000 Hz).")
  private @Nullable SensorSet sensors;

  @Option(
      names = "--channels",
      split = ",",
      paramLabel = "NAME",
      description = "These channels instead of the set's, such as Right_Shank_Gy,Right_Knee.")
  private List<String> channels = new ArrayList<>();

  @Option(names = "--rate", paramLabel = "HZ", description = "This rate instead of the set's.")
  private @Nullable Double rateHz;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "csv (default), or enabl3s for that data set's raw and post files.")
  private String format = "csv";

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same files (default: 1).")
  private long seed = 1;

  @Override
  public void run() {
    int each = circuits != null ? circuits : seconds != null ? 1 : 4;
    boolean enabl3s = Format.named(format) == Format.ENABL3S;
    check(each, enabl3s);
    if (days != null) {
      writeDays(days);
      return;
    }
    SensorSet set = sensors != null ? sensors : enabl3s ? SensorSet.FULL : SensorSet.LIGHT;
    Simulator simulator =
        new Simulator(
            seed,
            channels.isEmpty() ? set.channels() : channels,
            rateHz == null ? set.rateHz() : rateHz);
    if (seconds != null) {
      // Refuses a wrong length before anything is written.
      simulator.lasting(firstSubject, seconds);
    }
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      requireEmptyFolder();
      SimulatedFiles files = new SimulatedFiles(out, seed);
      for (int i = 0; i < subjects * each; i++) {
        int subject = firstSubject + i / each;
        if (enabl3s) {
          files.writeEnabl3s(seed, subject, 1 + i % each);
        } else {
          files.writePlain(
              seconds == null
                  ? simulator.circuit(subject, 1 + i % each)
                  : simulator.lasting(subject, seconds),
              simulator.channels());
        }
        progress.advance("Simulating", i + 1, (long) subjects * each);
      }
    } catch (IOException e) {
      throw new InputException(out + " cannot be written: " + e + ".", e);
    }
    spec.commandLine()
        .getOut()
        .printf(
            Locale.ROOT,
            "Wrote %s of %s to %s: %s at %s Hz.%nThe data is simulated, and supports no claim of accuracy.%n",
            Words.count((long) subjects * each, "simulated recording"),
            Words.count(subjects, "subject"),
            out,
            Words.count(simulator.channels().size(), "channel"),
            Words.number(simulator.rateHz()));
  }

  private void writeDays(int count) {
    if (count < 1 || count > SimulatedDays.MAX_DAYS) {
      throw new InputException(
          "--days is from 1 to " + SimulatedDays.MAX_DAYS + ", not " + count + ".");
    }
    if (Stream.of("--circuits", "--seconds", "--sensors", "--channels", "--rate", "--format")
        .anyMatch(spec.commandLine().getParseResult()::hasMatchedOption)) {
      throw new InputException(
          "--days fixes the sensor, the rate and the format. Beside it, give only --subjects, --first-subject and --seed.");
    }
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      requireEmptyFolder();
      for (int i = 0; i < subjects; i++) {
        SimulatedDays.write(out, seed, firstSubject + i, count);
        progress.advance("Simulating", i + 1, subjects);
      }
    } catch (IOException e) {
      throw new InputException(out + " cannot be written: " + e + ".", e);
    }
    spec.commandLine()
        .getOut()
        .printf(
            Locale.ROOT,
            "Wrote %s each of %s to %s.%nThe data is simulated, and supports no claim of accuracy.%n",
            Words.count(count, "simulated day"),
            Words.count(subjects, "subject"),
            out);
  }

  private void check(int each, boolean enabl3s) {
    if (!enabl3s && Format.named(format) != Format.CSV) {
      throw new InputException("simulate writes --format csv or enabl3s, not " + format + ".");
    }
    if (subjects < 1 || each < 1 || (long) subjects * each > MAX_FILES) {
      throw new InputException(
          "--subjects and --circuits must each be at least 1, and give at most "
              + MAX_FILES
              + " recordings.");
    }
    if (firstSubject < 1 || firstSubject > 1_000_000) {
      throw new InputException("--first-subject is from 1 to 1000000, not " + firstSubject + ".");
    }
    if (circuits != null && seconds != null) {
      throw new InputException("Give --circuits or --seconds, not both.");
    }
    if (enabl3s && (sensors != null || rateHz != null || seconds != null || !channels.isEmpty())) {
      throw new InputException(
          "The ENABL3S layout fixes the channels, the rate and the length. Leave out --sensors, --channels, --rate and --seconds.");
    }
  }

  /**
   * Files left from before would be read as part of the new data, and real ones called simulated.
   */
  private void requireEmptyFolder() throws IOException {
    if (Files.isDirectory(out)) {
      try (Stream<Path> files = Files.list(out)) {
        if (files.findAny().isPresent()) {
          throw new InputException(out + " is not empty. Name a new folder, or remove this one.");
        }
      }
    } else if (Files.exists(out)) {
      throw new InputException(
          "--out names the file " + out + ", and the recordings go in a folder.");
    }
  }
}
