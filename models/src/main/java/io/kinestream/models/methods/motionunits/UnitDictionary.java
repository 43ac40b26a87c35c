package io.kinestream.models.methods.motionunits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import io.kinestream.models.InputException;
import io.kinestream.models.spi.plan.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The motion units that each activity is made of. It is immutable. */
public final class UnitDictionary {
  private static final int VERSION = 1;
  private static final int MAX_BYTES = 1 << 20;
  private static final int MAX_NESTING = 8;
  private static final int MAX_UNITS = 64;
  private static final ObjectMapper YAML =
      new ObjectMapper(
          YAMLFactory.builder()
              .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxNestingDepth(MAX_NESTING).build())
              .build());

  /**
   * One activity.
   *
   * @param cyclic whether the first unit follows the last, as in gait
   * @param also other labels that mean this activity
   */
  record Entry(String activity, List<String> units, boolean cyclic, List<String> also) {
    boolean means(String label) {
      return Stream.concat(Stream.of(activity), also.stream())
          .anyMatch(name -> plain(name).equals(plain(label)));
    }

    private static String plain(String label) {
      return label.toLowerCase(Locale.ROOT).replaceAll("[\\s_-]+", "_");
    }
  }

  private final List<Entry> entries;

  UnitDictionary(List<Entry> entries) {
    this.entries = List.copyOf(entries);
  }

  /** The built-in dictionary as a file to edit, comments included. */
  public static String builtInYaml() {
    try (InputStream in = UnitDictionary.class.getResourceAsStream("dictionary.yaml")) {
      return new String(requireNonNull(in).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static UnitDictionary builtIn() {
    return parse(builtInYaml(), "The built-in dictionary");
  }

  /**
   * Reads a user's file.
   *
   * @throws InputException naming the first entry that is wrong
   */
  public static UnitDictionary read(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new InputException("There is no dictionary file " + file + ".");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new InputException("Dictionary " + file + " is larger than 1 MiB.");
      }
      return parse(new String(bytes, UTF_8), "Dictionary " + file);
    } catch (IOException e) {
      throw new InputException("Dictionary " + file + " cannot be read: " + e.getMessage(), e);
    }
  }

  static UnitDictionary parse(String yaml, String place) {
    JsonNode tree;
    try {
      tree = YAML.readTree(yaml);
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr();
      String cause = e.getOriginalMessage().lines().findFirst().orElse("");
      throw new InputException(place + " is not valid YAML" + line + ": " + cause, e);
    }
    if (!(tree instanceof ObjectNode top) || !tree.path("activities").isObject()) {
      throw new InputException(
          place
              + " needs a mapping named activities. \"kinestream units dictionary\" prints an example.");
    }
    Settings settings = new Settings(place + ": ", top);
    int version = settings.integer("version", VERSION, 1, Integer.MAX_VALUE);
    if (version > VERSION) {
      throw settings.refuse(
          "version", "is " + version + ", and this release reads up to " + VERSION);
    }
    JsonNode activities = settings.tree("activities");
    settings.refuseUnread();
    return new UnitDictionary(
        activities.properties().stream()
            .map(activity -> entry(activity.getKey(), activity.getValue(), place))
            .toList());
  }

  private static Entry entry(String activity, JsonNode value, String place) {
    if (activity.isBlank() || !(value instanceof ObjectNode section)) {
      throw new InputException(
          place
              + ": \""
              + activity
              + "\" must be a label with a mapping, as in standing: {units: [stand]}.");
    }
    Settings settings = new Settings(place + ": " + activity + ".", section);
    Entry entry =
        new Entry(
            activity,
            settings.texts("units"),
            settings.flag("cyclic", false),
            settings.texts("also"));
    settings.refuseUnread();
    if (entry.units().isEmpty() || entry.units().size() > MAX_UNITS) {
      throw settings.refuse("units", "must list 1 to " + MAX_UNITS + " units");
    }
    for (String unit : entry.units()) {
      if (!MotionUnit.isName(unit)) {
        throw settings.refuse(
            "units", "holds " + unit + ", which is not an MU-DNA name. " + MotionUnit.RULE);
      }
    }
    return entry;
  }

  List<Entry> entries() {
    return entries;
  }

  /** The entry spelled like a label, or else the first that matches it loosely. */
  Optional<Entry> find(String label) {
    return Stream.concat(
            entries.stream().filter(entry -> entry.activity().equals(label)),
            entries.stream().filter(entry -> entry.means(label)))
        .findFirst();
  }

  /** A file that {@link #read} reads. */
  public String toYaml() {
    StringBuilder yaml = new StringBuilder("version: " + VERSION + "\nactivities:\n");
    for (Entry entry : entries) {
      yaml.append("  ").append(quoted(entry.activity())).append(":\n");
      yaml.append("    units: ").append(list(entry.units())).append('\n');
      yaml.append(entry.cyclic() ? "    cyclic: true\n" : "");
      yaml.append(entry.also().isEmpty() ? "" : "    also: " + list(entry.also()) + "\n");
    }
    return yaml.toString();
  }

  /** Writes {@link #toYaml} to a user's file. */
  public void write(Path file) {
    try {
      Files.createDirectories(requireNonNullElse(file.toAbsolutePath().getParent(), file));
      Files.writeString(file, toYaml());
    } catch (IOException e) {
      throw new InputException("Dictionary " + file + " cannot be written: " + e, e);
    }
  }

  private static String list(List<String> words) {
    return words.stream().map(UnitDictionary::quoted).collect(Collectors.joining(", ", "[", "]"));
  }

  private static String quoted(String text) {
    boolean plain =
        text.matches("[A-Za-z][\\w-]*") && !text.matches("(?i)y|n|yes|no|on|off|true|false|null");
    return plain ? text : TextNode.valueOf(text).toString();
  }
}
