package io.kinestream.datasets;

import static java.util.Objects.requireNonNull;

import io.kinestream.datasets.names.Subjects;
import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.reading.FileTrouble;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.reading.Trigger;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Recording;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Recordings, and how their files were understood. */
public final class Dataset {
  /**
   * Where a recording lies.
   *
   * @param data the name of its DATA argument
   * @param folder the top folder there; empty if it lies in none
   */
  public record Place(String data, String folder) {}

  private final Map<StreamId, Place> places;
  private final List<Recording> recordings;
  private final Map<StreamId, FileRecording> byStream;
  private final Reading reading;

  Dataset(List<FileRecording> recordings, Map<StreamId, Place> places, Reading reading) {
    this.places = Map.copyOf(places);
    this.recordings = List.copyOf(recordings);
    byStream = recordings.stream().collect(Collectors.toMap(Recording::stream, each -> each));
    this.reading = reading;
  }

  /** The recordings, of which there is at least one, in the order of their files' names. */
  public List<Recording> recordings() {
    return reading.options.modelChannels.isEmpty() ? recordings : recordingsWithGravity();
  }

  /**
   * The recordings as a model should get them, and does if the options name its channels: where
   * gravity comes apart from acceleration, their sum is added as {@code total_acc}.
   */
  public List<Recording> recordingsWithGravity() {
    if (!reading.channels.hasGravityApart()) {
      return recordings;
    }
    return recordings.stream()
        .<Recording>map(
            recording ->
                new GravityAdded(
                    recording, reading.reversed.contains(recording.stream()), reading::warn))
        .toList();
  }

  public Place placeOf(StreamId stream) {
    return requireNonNull(places.get(stream));
  }

  /** The first file of a recording, unless its layout gives paths no meaning. */
  public Optional<Source> sourceOf(Recording recording) {
    return asRead(recording).source();
  }

  /** The time zone that a device's file or the options give a recording. */
  public Optional<ZoneId> zoneOf(Recording recording) {
    return asRead(recording).zone().or(() -> Optional.ofNullable(reading.options.timeZone));
  }

  /** The gait events that a recording's files list, as ENABL3S's post files do. */
  public List<Trigger> triggersOf(Recording recording) {
    return asRead(recording).triggers();
  }

  private FileRecording asRead(Recording recording) {
    return requireNonNull(byStream.get(recording.stream()));
  }

  /**
   * The device that made a recording, with its serial number if known; else the format in words.
   */
  public String deviceOf(Recording recording) {
    return asRead(recording).device();
  }

  /**
   * The files that were not read in full, or not at all. The list is complete once the recordings
   * have been read, and lacks only the errors that their cursors throw.
   */
  public List<FileTrouble> troubles() {
    List<String> chosen = reading.options.subjects;
    return reading.troubles().stream()
        .filter(
            trouble ->
                chosen.isEmpty()
                    || trouble.subject().isEmpty()
                    || places.keySet().stream()
                        .anyMatch(stream -> stream.subject().equals(trouble.subject()))
                    || chosen.stream().anyMatch(name -> Subjects.areAlike(name, trouble.subject())))
        .toList();
  }

  /** The formats found, in words. */
  public List<String> formats() {
    return List.copyOf(reading.formats);
  }

  /** A channel's unit after any conversion, or an empty string if the files give none. */
  public String unitOf(String channel) {
    return reading.channels.unitOf(channel);
  }

  /** What was assumed, as sentences. Reading the recordings may add more. */
  public List<String> assumptions() {
    return reading.assumptions();
  }
}
