package io.kinestream.evaluation.plan;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import io.kinestream.wire.results.ResultKind;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Answers that were made elsewhere: activities.jsonl in a folder, or in each of its fold-N. A line
 * needs only the stream, the time and the activity. Without transitions.jsonl beside it, each
 * change of the activity is a transition.
 */
public record Predictions(Path folder) {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String ACTIVITIES = ResultKind.ACTIVITIES.file();

  public Predictions {
    if (!Files.isRegularFile(folder.resolve(ACTIVITIES))
        && !Files.isRegularFile(Fold.folder(folder, 1).resolve(ACTIVITIES))) {
      throw new InputException(
          "--results names "
              + folder
              + ", which has neither "
              + ACTIVITIES
              + " nor fold-1/"
              + ACTIVITIES
              + ".");
    }
  }

  /** Whether each fold has predictions of its own. */
  public boolean isByFold() {
    return !Files.isRegularFile(folder.resolve(ACTIVITIES));
  }

  /** The file of a fold's activities, which may be absent. */
  public Path file(Fold fold) {
    return (isByFold() ? Fold.folder(folder, fold.number()) : folder).resolve(ACTIVITIES);
  }

  /**
   * Each stream's activities in a fold's file, in the order of their times. A confidence that is
   * not given is NaN.
   */
  public Map<StreamId, List<Activity>> activities(Fold fold) {
    Map<StreamId, List<Activity>> streams = new LinkedHashMap<>();
    read(
        file(fold),
        line -> {
          Activity activity =
              new Activity(
                  stream(line),
                  "",
                  time(line, "time_us"),
                  text(line, "activity"),
                  confidence(line),
                  null,
                  List.of(),
                  Map.of());
          streams.computeIfAbsent(activity.stream(), stream -> new ArrayList<>()).add(activity);
        });
    streams.forEach(
        (stream, activities) -> {
          activities.sort(Comparator.comparingLong(Activity::timeMicros));
          for (int i = 1; i < activities.size(); i++) {
            if (activities.get(i).timeMicros() == activities.get(i - 1).timeMicros()) {
              throw new InputException(
                  file(fold)
                      + " has two answers for session "
                      + stream.session()
                      + " of "
                      + stream.subject()
                      + " at time_us "
                      + activities.get(i).timeMicros()
                      + ".");
            }
          }
        });
    return streams;
  }

  /** The transitions beside a fold's activities, or else those that the activities imply. */
  public List<Transition> transitions(Fold fold, Map<StreamId, List<Activity>> activities) {
    List<Transition> transitions = new ArrayList<>();
    Path file = file(fold).resolveSibling(ResultKind.TRANSITIONS.file());
    if (Files.exists(file)) {
      read(
          file,
          line ->
              transitions.add(
                  new Transition(
                      stream(line),
                      "",
                      time(line, "time_us"),
                      text(line, "from"),
                      text(line, "to"),
                      time(line, line.has("onset_us") ? "onset_us" : "time_us"),
                      confidence(line))));
      return transitions;
    }
    for (List<Activity> answers : activities.values()) {
      List<Activity> known =
          answers.stream().filter(answer -> !answer.activity().equals(Activity.UNKNOWN)).toList();
      for (int i = 1; i < known.size(); i++) {
        Activity now = known.get(i);
        if (!now.activity().equals(known.get(i - 1).activity())) {
          transitions.add(
              new Transition(
                  now.stream(),
                  "",
                  now.timeMicros(),
                  known.get(i - 1).activity(),
                  now.activity(),
                  now.timeMicros(),
                  now.confidence()));
        }
      }
    }
    return transitions;
  }

  private static void read(Path file, Consumer<JsonNode> lines) {
    if (!Files.exists(file)) {
      return;
    }
    long number = 0;
    try (BufferedReader in = Files.newBufferedReader(file)) {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        number++;
        if (!line.isBlank()) {
          lines.accept(JSON.readTree(line));
        }
      }
    } catch (JsonProcessingException e) {
      throw new InputException(
          file + ", line " + number + ": this is not a JSON object on one line.", e);
    } catch (IOException e) {
      throw new InputException(file + " cannot be read: " + e, e);
    } catch (InputException e) {
      throw new InputException(file + ", line " + number + ": " + e.getMessage(), e);
    }
  }

  private static StreamId stream(JsonNode line) {
    return new StreamId(text(line, "subject"), line.path("session").asText(""));
  }

  private static String text(JsonNode line, String field) {
    JsonNode value = line.path(field);
    if (!(value.isTextual() || value.isIntegralNumber()) || value.asText().isEmpty()) {
      throw new InputException("there is no text in " + field + ".");
    }
    return value.asText();
  }

  private static long time(JsonNode line, String field) {
    JsonNode value = line.path(field);
    if (!value.canConvertToExactIntegral() || !value.canConvertToLong()) {
      throw new InputException("there is no whole number of microseconds in " + field + ".");
    }
    return value.longValue();
  }

  private static double confidence(JsonNode line) {
    JsonNode value = line.path("confidence");
    if (line.hasNonNull("confidence")
        && !(value.isNumber() && value.doubleValue() >= 0 && value.doubleValue() <= 1)) {
      throw new InputException("confidence must be from 0 to 1.");
    }
    return value.isNumber() ? value.doubleValue() : Double.NaN;
  }
}
