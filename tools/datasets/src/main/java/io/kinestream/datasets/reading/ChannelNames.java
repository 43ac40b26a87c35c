package io.kinestream.datasets.reading;

import io.kinestream.datasets.csv.ExactText;
import io.kinestream.datasets.csv.NumberStyle;
import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.InputException;
import io.kinestream.models.signal.Accelerometers;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Sensor;
import io.kinestream.models.signal.Units;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns columns into channels, so that each has one spelling and one unit throughout the data. */
public final class ChannelNames {
  private static final Pattern JOINED = Pattern.compile("(a|g|m|acc|accel|gyr|gyro|mag)([xyz])");

  private final List<Rule> ignored = new ArrayList<>();
  private final List<Rule> mappings = new ArrayList<>();
  private final List<Rule> conversions = new ArrayList<>();
  private final Set<String> modelChannels;
  private final Consumer<String> notes;
  private final Map<String, String> spellings = new HashMap<>();
  private final Map<String, String> keys = new HashMap<>();
  private final Map<String, String> units = new HashMap<>();
  private final Set<String> seen = new LinkedHashSet<>();

  /**
   * A column of samples: what it is called in packets, and what its values are multiplied by.
   *
   * @param unit that of the product, if its file states a known one; otherwise empty
   */
  public record Mapped(int column, String name, double factor, String unit) {
    /** The same, for a column of counts that this turns into their unit. */
    public Mapped times(double scale) {
      return new Mapped(column, name, factor * scale, unit);
    }

    /** The units that packets of these columns state. */
    public static Map<String, String> units(List<Mapped> columns) {
      return columns.stream()
          .filter(column -> !column.unit.isEmpty())
          .collect(Collectors.toUnmodifiableMap(Mapped::name, Mapped::unit));
    }
  }

  private static final class Rule {
    final String text;
    final Pattern pattern;
    final String value;
    boolean used;

    Rule(String text, Pattern pattern, String value) {
      this.text = text;
      this.pattern = pattern;
      this.value = value;
    }

    @Nullable Matcher match(String... names) {
      for (String name : names) {
        Matcher matcher = pattern.matcher(name);
        if (matcher.matches()) {
          used = true;
          return matcher;
        }
      }
      return null;
    }
  }

  /** The notes are sentences for the user about conversions that no option asked for. */
  public ChannelNames(ReadOptions options, Consumer<String> notes) {
    this.notes = notes;
    options.ignoredColumns.forEach(
        text -> ignored.add(new Rule("--ignore-columns " + text, NameMatching.glob(text), "")));
    options.mappings.forEach(text -> mappings.add(rule("--map", text, "", "COLUMN=CHANNEL")));
    options.conversions.forEach(
        text ->
            conversions.add(
                rule(
                    "--convert", text, "*", "CHANNELS=UNIT, CHANNELS=FROM:TO or CHANNELS=FACTOR")));
    modelChannels = Set.copyOf(options.modelChannels);
    options.modelChannels.forEach(name -> spellings.putIfAbsent(key(name), name));
  }

  private static Rule rule(String option, String text, String suffix, String form) {
    int equals = text.lastIndexOf('=');
    if (equals < 1 || text.substring(equals + 1).isBlank()) {
      throw new InputException(
          option + " takes " + form + ", not " + NameMatching.quoted(text) + ".");
    }
    return new Rule(
        option + " " + text,
        NameMatching.glob(text.substring(0, equals).strip() + suffix),
        text.substring(equals + 1).strip());
  }

  /** What {@code acc_x}, {@code AccelX} and {@code X acceleration} have in common. */
  public static String key(String name) {
    StringBuilder key = new StringBuilder();
    String axis = "";
    for (String word : NameMatching.words(name)) {
      Matcher joined = JOINED.matcher(word);
      if (joined.matches()) {
        axis += joined.group(2);
        word = joined.group(1);
      }
      if (word.matches("[xyzw]")) {
        axis += word;
      } else if (!word.equals("axis")) {
        key.append(
            word.replaceFirst("^(a|accel(eration|erometer)?)$", "acc")
                .replaceFirst("^(g|gyr|gyroscope)$", "gyro")
                .replaceFirst("^(m|magnetometer)$", "mag"));
      }
    }
    return key + "_" + axis;
  }

  public boolean isIgnored(String name, String title) {
    return ignored.stream().filter(rule -> rule.match(name, title) != null).count() > 0;
  }

  /** Whether the user or the model wants a column that might not otherwise count as a channel. */
  public boolean isAskedFor(String name, String title) {
    return modelChannels.contains(name)
        || mappings.stream()
            .anyMatch(rule -> !rule.text.contains("*") && rule.match(name, title) != null);
  }

  /**
   * Names the columns of one file.
   *
   * @param names the columns' names before the user's mappings
   */
  public List<Mapped> map(
      Source source,
      List<Integer> columns,
      List<String> names,
      List<String> titles,
      List<String> stated) {
    List<String> renamed =
        columns.stream().map(column -> rename(names.get(column), titles.get(column))).toList();
    List<String> plain =
        renamed.stream().map(name -> keys.computeIfAbsent(name, ChannelNames::key)).toList();
    List<Mapped> mapped = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    for (int i = 0; i < columns.size(); i++) {
      String name = renamed.get(i);
      if (!modelChannels.contains(name) && Collections.frequency(plain, plain.get(i)) == 1) {
        if (!ExactText.isChannel(titles.get(columns.get(i)))) {
          name = spellings.computeIfAbsent(plain.get(i), key -> renamed.get(plain.indexOf(key)));
        } else if (modelChannels.contains(spellings.getOrDefault(plain.get(i), name))) {
          name = spellings.getOrDefault(plain.get(i), name);
        }
      }
      if (!taken.add(name)) {
        throw new InputException(
            source
                + " has two columns for the channel "
                + NameMatching.quoted(name)
                + ". Give each its own name in the header.");
      }
      seen.add(name);
      mapped.add(inUnit(source, columns.get(i), name, Units.symbol(stated.get(columns.get(i)))));
    }
    if (mapped.size() > Schema.MAX_CHANNELS) {
      throw new InputException(
          source
              + " has "
              + mapped.size()
              + " channels, and the limit is "
              + Schema.MAX_CHANNELS
              + ". Leave some out with --ignore-columns.");
    }
    return mapped;
  }

  private String rename(String name, String title) {
    for (Rule rule : mappings) {
      Matcher matcher = rule.match(name, title);
      if (matcher != null) {
        String channel = rule.value;
        for (int group = 1; group <= matcher.groupCount(); group++) {
          String part = matcher.group(group);
          channel =
              channel.replaceFirst(
                  "\\*",
                  Matcher.quoteReplacement(
                      part.length() == 1 ? part.toLowerCase(Locale.ROOT) : part));
        }
        return channel;
      }
    }
    return name;
  }

  private Mapped inUnit(Source source, int column, String channel, String stated) {
    for (Rule rule : conversions) {
      if (rule.match(channel) != null) {
        double factor = convert(rule, source, channel, stated);
        return new Mapped(column, channel, factor, knownOrEmpty(unitOf(channel)));
      }
    }
    String usual = stated.isEmpty() ? null : units.putIfAbsent(channel, stated);
    if (usual != null && !usual.equals(stated) && Units.isKnown(usual) && Units.isKnown(stated)) {
      double factor = Units.factor(stated, usual);
      if (Double.isNaN(factor)) {
        throw new InputException(
            source
                + " has "
                + channel
                + " in "
                + stated
                + ", but an earlier file has it in "
                + usual
                + ", which measures something else. Correct the header, or rename the column with --map.");
      }
      notes.accept(
          "Files in " + stated + " were converted to " + usual + ", the unit of the first file.");
      return new Mapped(column, channel, factor, usual);
    }
    return new Mapped(column, channel, 1, knownOrEmpty(stated));
  }

  private static String knownOrEmpty(String unit) {
    return Units.isKnown(unit) ? unit : "";
  }

  private double convert(Rule rule, Source source, String channel, String stated) {
    double factor = NumberStyle.POINT.parse(rule.value);
    if (Double.isFinite(factor) && factor != 0) {
      units.put(channel, stated.isEmpty() ? "" : stated + " x " + rule.value);
      return factor;
    }
    int colon = rule.value.indexOf(':');
    String from = colon < 0 ? stated : rule.value.substring(0, colon);
    String to = rule.value.substring(colon + 1);
    if (from.isEmpty()) {
      throw new InputException(
          rule.text
              + ": "
              + source
              + " gives no unit for "
              + channel
              + ". Name both units, as in acc=m/s^2:g.");
    }
    if (Units.isKnown(stated) && Units.isKnown(from) && !stated.equals(Units.symbol(from))) {
      throw new InputException(
          rule.text
              + ": "
              + source
              + " says that "
              + channel
              + " is in "
              + stated
              + ". Name only the unit wanted, or a factor.");
    }
    factor = Units.factor(from, to);
    if (Double.isNaN(factor)) {
      throw new InputException(
          rule.text
              + ": "
              + channel
              + " cannot be converted from "
              + from
              + " to "
              + to
              + ". Give a factor, or two like units among "
              + Units.known()
              + ".");
    }
    units.put(channel, Units.symbol(to));
    return factor;
  }

  /** Whether some file has gravity as a sensor of its own. */
  public boolean hasGravityApart() {
    return Sensor.triads(List.copyOf(seen)).stream().anyMatch(Accelerometers::isGravity);
  }

  public String unitOf(String channel) {
    return units.getOrDefault(channel, "");
  }

  /** Refuses an option that matched nothing, since it is probably mistyped. */
  public void requireAllUsed() {
    for (List<Rule> rules : List.of(ignored, mappings, conversions)) {
      for (Rule rule : rules) {
        if (!rule.used) {
          throw new InputException(
              rule.text + " matches nothing. The channels are " + NameMatching.some(seen) + ".");
        }
      }
    }
  }
}
