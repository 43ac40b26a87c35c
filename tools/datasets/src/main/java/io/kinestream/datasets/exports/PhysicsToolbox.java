package io.kinestream.datasets.exports;

import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.datasets.samples.TableLayout;
import io.kinestream.datasets.table.FileHead;
import io.kinestream.datasets.table.TableForm;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Physics Toolbox's exports. Its g-force meter, {@code gFx}, is the accelerometer; {@code ax} has
 * gravity taken out.
 */
public final class PhysicsToolbox implements TableLayout {
  private static final Pattern AXIS = Pattern.compile("(?i)(gF|a|w|B)([xyz])(?: ?\\(.*\\))?");
  private static final Pattern TOTAL =
      Pattern.compile("(?i)(TgF|(gF|a|w|B)T(otal)?)(?: ?\\(.*\\))?");

  /** A model that was trained on the app's own names keeps them. */
  @Override
  public @Nullable TableForm formOf(FileHead head, ReadOptions options) {
    boolean linear =
        head.lineWith("(aT|atotal)( ?\\(.*\\))?")
            .filter(
                line ->
                    line.cells().size() == 5
                        && line.cell(0).equals("time")
                        && line.cell(1).startsWith("ax"))
            .isPresent();
    if (!(linear || head.lineWith("(?i)gFx( ?\\(.*\\))?").isPresent())
        || options.modelChannels.contains(linear ? "aT" : "gFx")) {
      return null;
    }
    TableForm form = new TableForm("Physics Toolbox export");
    form.meaning = PhysicsToolbox::meaning;
    return form;
  }

  private static String meaning(String title) {
    Matcher axis = AXIS.matcher(title);
    if (!axis.matches()) {
      return TOTAL.matcher(title).matches() ? "" : title;
    }
    return switch (axis.group(1).toLowerCase(Locale.ROOT)) {
      case "gf" -> TableForm.title("acc", axis.group(2), "g");
      case "a" -> TableForm.title("linear_acc", axis.group(2), "m/s^2");
      case "w" -> TableForm.title("gyro", axis.group(2), "rad/s");
      default -> TableForm.title("mag", axis.group(2), "uT");
    };
  }
}
