package io.kinestream.cli.start;

import io.kinestream.datasets.simulator.SensorSet;
import io.kinestream.datasets.simulator.Simulator;
import io.kinestream.models.InputException;
import io.kinestream.models.signal.Recording;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Whom the demo trains on and whom it streams. No subject is in both.
 *
 * @param origin what the recordings are, as the subject of a sentence
 */
record DemoSubjects(List<Recording> training, List<Recording> unseen, String origin) {
  private static final int SIMULATED_TRAINING = 8;
  private static final int MOST_STREAMED = 4;

  static DemoSubjects simulated(long seed, double seconds) {
    Simulator simulator = new Simulator(seed, SensorSet.LIGHT);
    List<Recording> unseen = new ArrayList<>();
    for (int i = 1; i <= MOST_STREAMED; i++) {
      unseen.add(simulator.lasting(SIMULATED_TRAINING + i, seconds));
    }
    return new DemoSubjects(
        simulator.circuits(1, SIMULATED_TRAINING, 2), unseen, "simulated subjects");
  }

  /** Holds out a quarter of the subjects, spread over the list, and at most four. */
  static DemoSubjects of(List<Recording> recordings, Path data) {
    List<String> subjects = subjects(recordings);
    if (subjects.size() < 2) {
      throw new InputException(
          "The demo trains on some subjects and streams others, but "
              + data
              + " has only "
              + subjects
              + ".");
    }
    int count = Math.max(1, Math.min(MOST_STREAMED, subjects.size() / 4));
    Set<String> heldOut =
        IntStream.rangeClosed(1, count)
            .mapToObj(i -> subjects.get(i * subjects.size() / count - 1))
            .collect(Collectors.toSet());
    List<Recording> training = new ArrayList<>();
    List<Recording> unseen = new ArrayList<>();
    recordings.forEach(
        recording ->
            (heldOut.contains(recording.stream().subject()) ? unseen : training).add(recording));
    return new DemoSubjects(training, unseen, "subjects of " + data.getFileName());
  }

  static List<String> subjects(List<Recording> recordings) {
    return recordings.stream()
        .map(recording -> recording.stream().subject())
        .distinct()
        .sorted()
        .toList();
  }
}
