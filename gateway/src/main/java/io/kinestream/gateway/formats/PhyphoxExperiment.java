package io.kinestream.gateway.formats;

import io.kinestream.models.Activity;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * The experiment file that makes phyphox post its motion to us, and our answers to it. The app
 * takes only numbers from an answer, so the file holds a name for each.
 */
public final class PhyphoxExperiment {
  static final double INTERVAL_SECONDS = 0.5;
  static final int BUFFER_SIZE = 20_000;

  private static final int WAITING = -1;
  private static final int UNKNOWN = -2;

  private static final String FILE =
      """
      <phyphox version="1.19">
        <title>Kinestream</title>
        <category>Kinestream</category>
        <description>Sends this phone's motion to a Kinestream gateway, and shows the activity that it recognises.</description>
        <data-containers>
      %s    <container size="1" init="-1">activity</container>
          <container size="1">confidence</container>
        </data-containers>
        <input>
      %s  </input>
        <views>
          <view label="Activity">
            <info label="%s"/>
            <value label="Activity" size="3">
              <input>activity</input>
      %s      </value>
            <value label="Confidence" precision="0" unit="%%">
              <input>confidence</input>
            </value>
          </view>
        </views>
        <network>
          <connection address="%s" privacy="%s" service="http/post" conversion="json" interval="%s" autoConnect="true">
      %s      <send id="time" type="time"/>
            <receive id="activity" append="false">activity</receive>
            <receive id="confidence" append="false">confidence</receive>
          </connection>
        </network>
      </phyphox>
      """;

  private static final String SENSOR =
      """
          <sensor type="%1$s" rate="50" ignoreUnavailable="%3$b">
            <output component="x">%2$s_x</output>
            <output component="y">%2$s_y</output>
            <output component="z">%2$s_z</output>
            <output component="t">%2$s_t</output>
          </sensor>
      """;

  private PhyphoxExperiment() {}

  /**
   * The file.
   *
   * @param address where the app posts, with the token in it, since the app sends no header
   * @param privacyUrl the page that the app offers before it sends anything
   */
  public static String file(String address, String privacyUrl, ServedModel model) {
    StringBuilder names =
        new StringBuilder(name(WAITING, "waiting")).append(name(UNKNOWN, Activity.UNKNOWN));
    for (int i = 0; i < model.labels().size(); i++) {
      names.append(name(i, model.labels().get(i)));
    }
    return FILE.formatted(
        eachBuffer(
            name -> "    <container size=\"" + BUFFER_SIZE + "\">" + name + "</container>\n"),
        SENSOR.formatted("accelerometer", "acc", false)
            + SENSOR.formatted("gyroscope", "gyro", !model.needsGyroscope()),
        escape(model.phoneTrouble().orElse("Press play, and keep the app open.")),
        names,
        escape(address),
        escape(privacyUrl),
        INTERVAL_SECONDS,
        eachBuffer(
            name ->
                "      <send id=\""
                    + name
                    + "\" type=\"buffer\" keep=\"false\">"
                    + name
                    + "</send>\n"));
  }

  /** The JSON that answers a post, given the subject's current activity if it has one. */
  public static String answer(Optional<Activity> current, ServedModel model) {
    int number =
        current
            .map(now -> model.labels().indexOf(now.activity()))
            .map(index -> index < 0 ? UNKNOWN : index)
            .orElse(WAITING);
    long percent = Math.round(100 * current.map(Activity::confidence).orElse(0.0));
    return "{\"activity\":" + number + ",\"confidence\":" + percent + "}";
  }

  private static String eachBuffer(UnaryOperator<String> line) {
    return Phyphox.BUFFERS.stream().map(line).collect(Collectors.joining());
  }

  private static String name(int number, String name) {
    return "        <map min=\""
        + (number - 0.25)
        + "\" max=\""
        + (number + 0.25)
        + "\">"
        + escape(name)
        + "</map>\n";
  }

  private static String escape(String text) {
    return text.replaceAll("\\p{Cntrl}", " ")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
