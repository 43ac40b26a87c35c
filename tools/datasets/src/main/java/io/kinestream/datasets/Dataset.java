package io.kinestream.datasets;

import static java.util.Objects.requireNonNull;

import io.kinestream.datasets.channels.GravityAdded;
import io.kinestream.datasets.devices.DeviceRecording;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Recording;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;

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
  private final Reading reading;

  Dataset(List<Recording> recordings, Map<StreamId, Place> places, Reading reading) {
    this.places = Map.copyOf(places);
    this.recordings = List.copyOf(recordings);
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

  /** The first file of a recording, if it was read from tables or from a device. */
  public Optional<Source> sourceOf(Recording recording) {
    return Datasets.sourceOf(recording);
  }

  /** The time zone that a device's file or the options give a recording. */
  public Optional<ZoneId> zoneOf(Recording recording) {
    return Datasets.asRead(recording) instanceof DeviceRecording device
        ? device.zone()
        : Optional.ofNullable(reading.options.timeZone);
  }

  /** The cause for each file that could not be opened, if the options let that pass. */
  public Map<String, String> unreadable() {
    return reading.unreadable();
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
