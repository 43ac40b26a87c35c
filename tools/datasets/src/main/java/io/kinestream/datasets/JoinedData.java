package io.kinestream.datasets;

import static java.util.Objects.requireNonNull;

import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.names.Subjects;
import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Joins the recordings of DATA arguments, keeps their subjects apart, and notes where each lies.
 */
final class JoinedData {
  private record Found(FileRecording recording, Dataset.Place place) {
    String subject() {
      return recording.stream().subject();
    }
  }

  private final Reading reading;
  private final Map<Path, String> names = new HashMap<>();
  private final List<Found> found = new ArrayList<>();

  JoinedData(List<Path> data, Reading reading) {
    this.reading = reading;
    refuseOverlap(data);
    Map<String, List<Path>> byName = data.stream().collect(Collectors.groupingBy(this::shortName));
    byName.forEach(
        (name, paths) ->
            paths.forEach(path -> names.put(path, paths.size() == 1 ? name : path.toString())));
  }

  /** A recording that is read twice would be tested on after it was trained on. */
  private static void refuseOverlap(List<Path> data) {
    Map<Path, Path> given = new HashMap<>();
    for (Path path : data) {
      if (given.put(real(path), path) != null) {
        throw new InputException(path + " is given twice.");
      }
    }
    for (Path path : data) {
      for (Path folder = real(path).getParent(); folder != null; folder = folder.getParent()) {
        if (given.containsKey(folder)) {
          throw new InputException(
              path + " lies in " + given.get(folder) + ", and would be read twice.");
        }
      }
    }
  }

  private static Path real(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException reportedWhenRead) {
      return path.toAbsolutePath().normalize();
    }
  }

  private String shortName(Path data) {
    String name = String.valueOf(data.toAbsolutePath().normalize().getFileName());
    return reading.extensions.removeFrom(name).replaceFirst("(?i)\\.zip$", "");
  }

  /**
   * Folders that hold everything, such as the one that a zip often wraps its files in, are skipped.
   */
  void add(Path data, List<FileRecording> recordings) {
    List<List<String>> paths =
        recordings.stream()
            .map(
                recording ->
                    List.of(recording.source().map(Source::folder).orElse("").split("/", -1)))
            .toList();
    int depth = 0;
    while (haveSameFolderAt(paths, depth)) {
      depth++;
    }
    for (int i = 0; i < recordings.size(); i++) {
      String folder = depth < paths.get(i).size() ? paths.get(i).get(depth) : "";
      found.add(
          new Found(recordings.get(i), new Dataset.Place(requireNonNull(names.get(data)), folder)));
    }
  }

  private static boolean haveSameFolderAt(List<List<String>> paths, int depth) {
    return paths.stream()
        .allMatch(path -> depth < path.size() && path.get(depth).equals(paths.get(0).get(depth)));
  }

  /** The recordings of the chosen subjects. A name that two data sets have chooses both. */
  Dataset dataset() {
    Map<String, Set<String>> owners = new TreeMap<>();
    found.forEach(
        one ->
            owners
                .computeIfAbsent(one.subject(), subject -> new HashSet<>())
                .add(one.place.data()));
    Set<String> shared = new TreeSet<>(owners.keySet());
    shared.removeIf(subject -> requireNonNull(owners.get(subject)).size() == 1);
    Function<Found, String> fullName =
        one ->
            shared.contains(one.subject()) ? one.place.data() + "/" + one.subject() : one.subject();
    if (!shared.isEmpty()) {
      reading.warn(
          "More than one DATA has "
              + NameMatching.some(shared)
              + ". They count as different people, named DATA/SUBJECT. If they are the same, give one folder that holds all.");
    }

    List<String> typed = new ArrayList<>(reading.options.subjects);
    Set<String> exact =
        found.stream().map(fullName).filter(typed::contains).collect(Collectors.toSet());
    typed.removeAll(exact);
    Set<String> chosen = Subjects.resolve(typed, owners.keySet());

    List<FileRecording> recordings = new ArrayList<>();
    Map<StreamId, Dataset.Place> places = new HashMap<>();
    for (Found one : found) {
      String subject = fullName.apply(one);
      if (reading.options.subjects.isEmpty()
          || exact.contains(subject)
          || chosen.contains(one.subject())) {
        StreamId stream = new StreamId(subject, one.recording.stream().session());
        if (places.put(stream, one.place) != null) {
          throw new InputException(
              "Two recordings are both session "
                  + stream.session()
                  + " of "
                  + subject
                  + ". Rename one.");
        }
        recordings.add(
            subject.equals(one.subject())
                ? one.recording
                : new RenamedRecording(stream, one.recording));
      }
    }
    return new Dataset(recordings, places, reading);
  }
}
