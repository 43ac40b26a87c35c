package io.kinestream.gateway.formats;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.kinestream.models.Activity;
import io.kinestream.web.markup.Tag;
import java.util.List;
import java.util.Optional;

/**
 * The experiment file that makes phyphox post its motion to us, and our answers to it. The app
 * takes only numbers from an answer, so the file holds a name for each.
 */
public final class PhyphoxExperiment {
  static final double INTERVAL_SECONDS = 0.5;
  static final int BUFFER_SIZE = 20_000;

  private static final List<String> COMPONENTS = List.of("x", "y", "z", "t");

  /** The start of the name of a buffer that a sensor writes. Only the others are sent. */
  private static final String FRESH = "fresh_";

  private static final int WAITING = -1;
  private static final int UNKNOWN = -2;

  private PhyphoxExperiment() {}

  /**
   * The file.
   *
   * @param address where the app posts, with the token in it, since the app sends no header
   * @param privacyUrl the page that the app offers before it sends anything
   */
  public static String file(String address, String privacyUrl, ServedModel model) {
    Tag file = Tag.xml("phyphox").with("version", "1.19");
    file.add("title").text("Kinestream");
    file.add("category").text("Kinestream");
    file.add("description")
        .text(
            "Sends this phone's motion to a Kinestream gateway, and shows the activity that it recognises.");
    Tag containers = file.add("data-containers");
    for (String name : Phyphox.BUFFERS) {
      containers.add("container").with("size", BUFFER_SIZE).text(FRESH + name);
      containers.add("container").with("size", BUFFER_SIZE).text(name);
    }
    containers.add("container").with("size", 1).with("init", WAITING).text("activity");
    containers.add("container").with("size", 1).text("confidence");
    Tag input = file.add("input");
    addSensor(input, "accelerometer", "acc", true);
    addSensor(input, "gyroscope", "gyro", model.needsGyroscope());
    Tag analysis = file.add("analysis");
    addHandOver(analysis, "acc");
    addHandOver(analysis, "gyro");
    addView(file.add("views"), model);
    addConnection(file.add("network"), address, privacyUrl);
    return file.write() + "\n";
  }

  /** The JSON that answers a post, given the subject's current activity if it has one. */
  public static JsonNode answer(Optional<Activity> current, ServedModel model) {
    int number =
        current
            .map(now -> model.labels().indexOf(now.activity()))
            .map(index -> index < 0 ? UNKNOWN : index)
            .orElse(WAITING);
    long percent = Math.round(100 * current.map(Activity::confidence).orElse(0.0));
    return JsonNodeFactory.instance.objectNode().put("activity", number).put("confidence", percent);
  }

  private static void addSensor(Tag input, String type, String buffer, boolean needed) {
    Tag sensor =
        input.add("sensor").with("type", type).with("rate", 50).with("ignoreUnavailable", !needed);
    for (String component : COMPONENTS) {
      sensor.add("output").with("component", component).text(FRESH + buffer + "_" + component);
    }
  }

  /**
   * Moves a sensor's whole readings to the buffers that are sent. On iOS a post copies and clears
   * its buffers on the main thread while sensors append on a queue, so it could lose a reading or
   * some of its axes. One analysis module runs in one turn of that queue, and a post falls between
   * two analyses. A range filter with no range is the module that copies several buffers in step.
   */
  private static void addHandOver(Tag analysis, String buffer) {
    Tag filter = analysis.add("rangefilter");
    for (String component : COMPONENTS) {
      filter.add("input").with("keep", false).text(FRESH + buffer + "_" + component);
    }
    for (String component : COMPONENTS) {
      filter.add("output").with("append", true).text(buffer + "_" + component);
    }
  }

  private static void addView(Tag views, ServedModel model) {
    Tag view = views.add("view").with("label", "Activity");
    view.add("info")
        .with("label", model.phoneTrouble().orElse("Press play, and keep the app open."));
    Tag activity = view.add("value").with("label", "Activity").with("size", 3);
    activity.add("input").text("activity");
    addName(activity, WAITING, "waiting");
    addName(activity, UNKNOWN, Activity.UNKNOWN);
    for (int i = 0; i < model.labels().size(); i++) {
      addName(activity, i, model.labels().get(i));
    }
    Tag confidence = view.add("value").with("label", "Confidence");
    confidence.with("precision", 0).with("unit", "%").add("input").text("confidence");
  }

  private static void addName(Tag value, int number, String name) {
    value.add("map").with("min", number - 0.25).with("max", number + 0.25).text(name);
  }

  private static void addConnection(Tag network, String address, String privacyUrl) {
    Tag connection =
        network
            .add("connection")
            .with("address", address)
            .with("privacy", privacyUrl)
            .with("service", "http/post")
            .with("conversion", "json")
            .with("interval", INTERVAL_SECONDS)
            .with("autoConnect", true);
    for (String name : Phyphox.BUFFERS) {
      connection.add("send").with("id", name).with("type", "buffer").with("keep", false).text(name);
    }
    connection.add("send").with("id", "time").with("type", "time");
    for (String name : List.of("activity", "confidence")) {
      connection.add("receive").with("id", name).with("append", false).text(name);
    }
  }
}
