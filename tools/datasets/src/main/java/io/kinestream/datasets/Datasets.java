package io.kinestream.datasets;

import io.kinestream.datasets.channels.GravityAdded;
import io.kinestream.datasets.devices.DeviceFiles;
import io.kinestream.datasets.devices.DeviceRecording;
import io.kinestream.datasets.formats.Enabl3s;
import io.kinestream.datasets.formats.Hapt;
import io.kinestream.datasets.formats.Trigger;
import io.kinestream.datasets.labels.LabelSpans;
import io.kinestream.datasets.labels.Relabelled;
import io.kinestream.datasets.simulator.SimulatedRecording;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.source.Sources;
import io.kinestream.datasets.table.MergedRecording;
import io.kinestream.datasets.table.StreamNames;
import io.kinestream.datasets.table.Table;
import io.kinestream.datasets.table.TableRecording;
import io.kinestream.datasets.table.Tables;
import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.GaitEvent;
import io.kinestream.models.spi.Progress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Opens recordings in any supported format. */
public final class Datasets {
  private Datasets() {}

  /** The recordings in a file, folder or zip, whose format is detected. */
  public static List<Recording> open(Path data) {
    return open(data, new ReadOptions(), Progress.SILENT).recordings();
  }

  /**
   * Finds the recordings in a file, folder or zip. Their samples are read, and checked, only when a
   * recording is.
   *
   * @param progress hears of rows and files that are left out, also while the recordings are read
   */
  public static Dataset open(Path data, ReadOptions options, Progress progress) {
    return open(List.of(data), options, progress);
  }

  /**
   * Opens several data sets as one. They share the spelling of channels, and never a subject: a
   * name that occurs in two gets its data set's name before it, as in {@code hapt/s01}.
   */
  public static Dataset open(List<Path> data, ReadOptions options, Progress progress) {
    if (data.size() > 1 && options.labels != null) {
      throw new InputException(
          "--labels describes one DATA. Put each table of labels beside its recordings instead.");
    }
    if (options.labels != null && options.labelPattern != null) {
      throw new InputException("Give either --labels or --label-pattern.");
    }
    Reading reading = new Reading(options, progress);
    JoinedData joined = new JoinedData(data, reading);
    for (Path one : data) {
      joined.add(one, recordingsIn(one, reading));
    }
    reading.channels.requireAllUsed();
    return joined.dataset();
  }

  private static List<Recording> recordingsIn(Path data, Reading reading) {
    ReadOptions options = reading.options;
    List<Source> sources = Sources.in(data, reading);
    List<Recording> recordings;
    List<Table> labelTables = List.of();
    if (options.format == Format.HAPT
        || (options.format == null && sources.stream().anyMatch(Hapt::holdsSamples))) {
      boolean oneFile =
          sources.get(0).entry() == null
              && !Files.isDirectory(data)
              && Hapt.holdsSamples(sources.get(0));
      recordings = Hapt.read(oneFile ? Hapt.withSiblings(sources.get(0)) : sources, reading);
    } else {
      StreamNames streams = new StreamNames(reading);
      DeviceFiles.Sorted sorted = DeviceFiles.read(sources, streams, reading);
      Tables.Found found =
          Tables.read(
              Enabl3s.choose(sorted.tables(), reading), sources.size() == 1, streams, reading);
      recordings = new ArrayList<>(found.recordings());
      if (recordings.addAll(sorted.recordings())) {
        recordings.sort(
            Comparator.comparing(recording -> sourceOf(recording).orElseThrow().path()));
      }
      labelTables = found.labelTables();
    }
    if (recordings.isEmpty()) {
      throw new InputException(
          reading.unreadable().values().stream()
              .findFirst()
              .map(cause -> "No file could be read. " + cause)
              .orElse(data + " holds no recording: no table with at least two rows of samples."));
    }
    if (options.labelPattern != null) {
      return options.labelPattern.apply(recordings, Datasets::sourceOf, reading);
    }
    return options.skipUnreadable ? recordings : label(recordings, labelTables, reading);
  }

  private static List<Recording> label(
      List<Recording> recordings, List<Table> found, Reading reading) {
    Path file = reading.options.labels;
    if (file != null) {
      Table table = Table.of(Sources.single(file), reading.options);
      if (table == null) {
        throw new InputException(file + " is empty.");
      }
      return new LabelSpans(table, reading).apply(recordings);
    }
    Map<StreamId, Recording> labelled = new LinkedHashMap<>();
    recordings.forEach(recording -> labelled.put(recording.stream(), recording));
    for (Table table : found) {
      List<Recording> beside =
          recordings.stream()
              .filter(recording -> isDescribedBy(table.source, recording, found.size() == 1))
              .toList();
      if (beside.isEmpty()) {
        reading.warn(
            table.source
                + " looks like labels, but of no recording beside it. Name it with --labels.");
        continue;
      }
      new LabelSpans(table, reading)
          .apply(beside).stream()
              .filter(Relabelled.class::isInstance)
              .forEach(recording -> labelled.put(recording.stream(), recording));
    }
    return List.copyOf(labelled.values());
  }

  /** Labels are for the files in and below their folder, and walk_labels.csv only for walk.csv. */
  private static boolean isDescribedBy(Source labels, Recording recording, boolean only) {
    String owner = labels.stem().replaceFirst("(?i)[ _.-]*(labels?|annotations?)[ _.-]*", "");
    boolean below = sourceOf(recording).orElseThrow().path().startsWith(labels.folder() + "/");
    return below
        && (owner.equals(recording.stream().session())
            || owner.isEmpty()
            || (only && owner.equals(labels.stem())));
  }

  /** The first file of a recording that was read from tables or from a device. */
  static Optional<Source> sourceOf(Recording wrapped) {
    Recording recording = asRead(wrapped);
    if (recording instanceof DeviceRecording device) {
      return Optional.of(device.source());
    }
    if (recording instanceof MergedRecording merged) {
      return sourceOf(merged.sensors().get(0));
    }
    return recording instanceof TableRecording file
        ? Optional.of(file.columns().table.source)
        : Optional.empty();
  }

  /** A recording without the labels, name or channels that were added to it. */
  static Recording asRead(Recording recording) {
    if (recording instanceof Relabelled relabelled) {
      return asRead(relabelled.samples());
    }
    if (recording instanceof RenamedRecording renamed) {
      return asRead(renamed.original());
    }
    return recording instanceof GravityAdded added ? asRead(added.recorded()) : recording;
  }

  /** The gait events of an ENABL3S post file, with the modes of their triggers; otherwise none. */
  public static List<Trigger> triggers(Recording recording) {
    return recording instanceof TableRecording table ? Enabl3s.triggers(table) : List.of();
  }

  /** The true gait events of an ENABL3S post file or a simulated recording; otherwise none. */
  public static List<GaitEvent> gaitEvents(Recording recording) {
    if (recording instanceof SimulatedRecording simulated) {
      return simulated.gaitEvents();
    }
    if (recording instanceof Relabelled relabelled) {
      return gaitEvents(relabelled.samples());
    }
    return recording instanceof TableRecording table ? Enabl3s.gaitEvents(table) : List.of();
  }
}
