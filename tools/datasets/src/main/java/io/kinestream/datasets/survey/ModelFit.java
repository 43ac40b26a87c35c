package io.kinestream.datasets.survey;

import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.runtime.guard.SignalGuard;
import io.kinestream.models.runtime.units.ChannelMatch;
import io.kinestream.models.runtime.units.RestingNorm;
import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.ChannelSpec;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Sensor;
import io.kinestream.models.signal.Units;
import io.kinestream.models.store.StoredModel;
import io.kinestream.models.train.TrainingSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Watches one recording and its results, and says in sentences how it did not suit the model. */
public final class ModelFit {
  /**
   * A flag on fewer of the results than this is a passing fault, which the results themselves show.
   */
  private static final double NOTABLE_SHARE = 0.1;

  private static final String OTHER_SCALE =
      "The values are on another scale than the model's, as raw counts would be. Check their units, and give a factor with --convert.";

  private final StoredModel model;
  private final Schema schema;
  private final Set<String> channels = new LinkedHashSet<>();
  private final Set<String> withValues = new HashSet<>();
  private final Map<String, String> stated = new HashMap<>();
  private final Map<List<String>, List<Sensor>> triads = new HashMap<>();
  private final Map<String, RestingNorm> norms = new HashMap<>();
  private final Map<String, Integer> flagged = new HashMap<>();
  private int activities;

  public ModelFit(StoredModel model) {
    this.model = model;
    schema = model.schema();
  }

  public void add(Packet packet) {
    channels.addAll(packet.channels());
    stated.putAll(packet.units());
    float[] values = packet.values();
    for (int column = 0; column < packet.channels().size(); column++) {
      int at = column;
      while (at < values.length && Float.isNaN(values[at])) {
        at += packet.width();
      }
      if (at < values.length) {
        withValues.add(packet.channels().get(column));
      }
    }
    for (Sensor sensor : triads.computeIfAbsent(packet.channels(), Sensor::triads)) {
      norms
          .computeIfAbsent(sensor.first().name(), name -> new RestingNorm())
          .add(packet, sensor.columns());
    }
  }

  public void add(Activity activity) {
    activities++;
    activity.quality().forEach(flag -> flagged.merge(flag, 1, Integer::sum));
  }

  /**
   * What the user should know, in sentences that do not name the recording.
   *
   * @param place the recording, for an error's message
   * @throws InputException if the recording lacks channels that the model cannot do without
   */
  public List<String> notes(String place) {
    String who = "For " + place + ", the model";
    List<String> notes = new ArrayList<>();
    if (schema.recordsUnits()) {
      TrainingSet.absentChannels(schema, channels, who);
      ChannelMatch match = new ChannelMatch(schema, List.copyOf(channels));
      noteSensors(match, who, notes);
      noteUnits(match, notes);
      noteFlags(notes);
    } else {
      TrainingSet.requireChannels(schema.channels(), channels, who);
      noteUnconvertedUnits(notes);
      if (share("scale") > 0.5) {
        notes.add(OTHER_SCALE);
      }
    }
    return notes;
  }

  private void noteSensors(ChannelMatch match, String who, List<String> notes) {
    List<String> lost = new ArrayList<>();
    List<String> renamed = new ArrayList<>();
    for (int column = 0; column < schema.width(); column++) {
      String name = schema.channels().get(column);
      String source = match.sourceOf(column);
      if (source == null || !withValues.contains(source)) {
        lost.add(name);
      } else if (!source.equals(name)) {
        renamed.add(source + " as " + name);
      }
    }
    List<String> accelerometers =
        schema.channels().stream()
            .filter(name -> Channel.of(name).kind() == Channel.Kind.ACCELEROMETER)
            .toList();
    if (lost.size() == schema.width()
        || (!accelerometers.isEmpty() && lost.containsAll(accelerometers))) {
      throw new InputException(
          who
              + " needs values of "
              + String.join(", ", accelerometers.isEmpty() ? lost : accelerometers)
              + ", and the data has none.");
    }
    if (!renamed.isEmpty()) {
      notes.add("The model took " + String.join(", ", renamed) + ". --map chooses otherwise.");
    }
    if (!lost.isEmpty()) {
      notes.add(
          "There are no values of "
              + String.join(", ", lost)
              + (accelerometers.size() == 3 && lost.stream().anyMatch(accelerometers::contains)
                  ? ". The model needs all three axes, so the results, flagged missing, cannot be trusted."
                  : ". The model did without, which is less accurate, and the results carry the flag missing."));
    } else if (share("missing") > NOTABLE_SHARE) {
      notes.add("Many values are missing, and the results near them carry the flag missing.");
    }
  }

  /** Gives the one likeliest cause, since a wrong unit raises several flags at once. */
  private void noteUnits(ChannelMatch match, List<String> notes) {
    boolean noGravity = share("no_gravity") > NOTABLE_SHARE;
    boolean offScale = share("scale") > NOTABLE_SHARE;
    List<String> sources =
        schema.gravitySensors().stream()
            .map(sensor -> match.sourceOf(sensor.columns()[0]))
            .filter(norms::containsKey)
            .toList();
    String source = sources.size() == 1 ? sources.get(0) : "";
    RestingNorm norm = norms.getOrDefault(source, new RestingNorm());
    String given = stated.getOrDefault(source, "");
    String shown = norm.accelerometerUnit();
    if ((noGravity || offScale)
        && !given.isEmpty()
        && Units.isKnown(shown)
        && !shown.equals(given)) {
      notes.add(
          "The acceleration is said to be in "
              + given
              + ", but its norm says "
              + shown
              + ", so the results cannot be trusted. Correct the unit in the file.");
    } else if (noGravity) {
      notes.add(
          "The acceleration is without gravity, or tumbles too fast to show it. The model needs gravity, so the results flagged no_gravity cannot be trusted. Record acceleration with gravity, or the gravity sensor as well.");
    } else if (offScale) {
      notes.add(
          Double.isNaN(norm.atRest()) || share("scale") < 0.5 || Units.isKnown(shown)
              ? OTHER_SCALE + " The results flagged scale cannot be trusted."
              : String.format(
                  Locale.ROOT,
                  "The acceleration is on another scale than g, m/s^2 or mg, so the results flagged scale cannot be trusted. Its norm at rest is %.5g. If that is 1 g, as in raw counts with no offset, add --convert '%s=%.4g'.",
                  norm.atRest(),
                  source.length() > 1 && source.matches(".*[xX]")
                      ? source.substring(0, source.length() - 1)
                      : "*",
                  1 / norm.atRest()));
    } else if (share("unit_assumed") > 0) {
      notes.add(assumedUnit(match));
    }
  }

  private void noteFlags(List<String> notes) {
    if (share("flat") > NOTABLE_SHARE) {
      notes.add(
          "A channel keeps one value for seconds on end, as a dead sensor does, so the results flagged flat cannot be trusted.");
    }
    if (share("saturated") > NOTABLE_SHARE
        && Math.max(share("scale"), share("no_gravity")) <= NOTABLE_SHARE) {
      notes.add(
          "A channel is often stuck at an extreme or far outside the training range, so the results flagged saturated are less sure.");
    }
    if (share("low_rate") > NOTABLE_SHARE) {
      double least = schema.specs().stream().mapToDouble(ChannelSpec::leastRateHz).max().orElse(0);
      notes.add(
          "The sampling rate is too low for the model, or rows repeat a slower sensor's readings, so the results flagged low_rate cannot be trusted. Record at "
              + Math.round(Math.ceil(least / 5) * 5)
              + " Hz or more.");
    }
    if (share("set_back") > 0) {
      notes.add(
          "The clock was set back, so the results flagged set_back have times that earlier ones had.");
    }
    if (share("orientation") > NOTABLE_SHARE) {
      notes.add(
          "Gravity lies where training never had it, so the results flagged orientation cannot be trusted. Wear the sensor as in training, or train the recipe any-orientation.");
    }
  }

  private String assumedUnit(ChannelMatch match) {
    for (Sensor sensor : schema.gravitySensors()) {
      String source = match.sourceOf(sensor.columns()[0]);
      RestingNorm norm = norms.get(source);
      String own = schema.specs().get(sensor.columns()[0]).unit();
      String unit = norm == null || stated.containsKey(source) ? "" : norm.accelerometerUnit();
      if (!List.of("", own, ChannelSpec.COUNTS).contains(unit)) {
        return "The acceleration has no stated unit. Its norm says "
            + unit
            + ", so it was converted to the model's "
            + own
            + ", and the results carry the flag unit_assumed."
            + (unit.equals("mg")
                ? " Raw counts with an offset, as from a 10-bit converter, can pass for mg and give wrong results: turn those into g first."
                : "");
      }
    }
    return "A sensor with no stated unit does not keep to the model's. It was converted from the unit that its values suggest, in the results flagged unit_assumed.";
  }

  /** A model of format 1 converts nothing, but the size of its training values shows their unit. */
  private void noteUnconvertedUnits(List<String> notes) {
    for (Sensor sensor : Sensor.triads(schema.channels())) {
      String given = stated.getOrDefault(sensor.first().name(), "");
      String trained = SignalGuard.evidentUnit(schema, model.ranges(), sensor);
      if (!given.isEmpty() && !trained.isEmpty() && !given.equals(trained)) {
        notes.add(
            sensor.first().name()
                + " is in "
                + given
                + ", but the model seems to be trained in "
                + trained
                + ". It records no units and so converts none: train it again, or add --convert "
                + sensor.first().name().replaceFirst("_?[xX]$", "")
                + "="
                + trained
                + ".");
      }
    }
  }

  private double share(String flag) {
    return flagged.getOrDefault(flag, 0) / (double) Math.max(1, activities);
  }
}
