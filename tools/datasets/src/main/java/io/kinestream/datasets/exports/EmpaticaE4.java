package io.kinestream.datasets.exports;

import io.kinestream.datasets.names.DeviceName;
import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.datasets.samples.TableLayout;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.table.FileHead;
import io.kinestream.datasets.table.TableForm;
import io.kinestream.models.InputException;
import io.kinestream.models.signal.Schema;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Empatica E4's files, one for each sensor: a row of starts in UTC, a row of rates, and then the
 * samples. The accelerometer has 64 counts to the g.
 */
public final class EmpaticaE4 implements TableLayout {
  private static final Pattern START =
      Pattern.compile(
          "1\\d{9}([.,]\\d+)?|20\\d\\d-\\d\\d-\\d\\d \\d\\d:\\d\\d:\\d\\d(\\.\\d{1,9})?");
  private static final Pattern SERIAL = Pattern.compile("_(A\\p{XDigit}{5})/");

  @Override
  public @Nullable TableForm formOf(FileHead head, ReadOptions options) {
    List<FileHead.Line> lines = head.lines();
    if (lines.isEmpty()) {
      return head.source().name().matches("(tags|IBI)\\.csv") ? TableForm.beside("is empty") : null;
    }
    FileHead.Line starts = lines.get(0);
    if (!START.matcher(starts.cell(0)).matches()) {
      return null;
    }
    if (starts.cells().size() == 1
        || (starts.cells().size() == 2
            && List.of("IBI", starts.cell(0)).contains(starts.cell(1)))) {
      return TableForm.beside("holds another of an Empatica E4's signals");
    }
    if (!isThrice(starts)) {
      return null;
    }
    double rateHz = lines.size() > 2 && isThrice(lines.get(1)) ? lines.get(1).number(0) : 0;
    if (!(rateHz >= 1 && rateHz <= Schema.MAX_RATE_HZ)) {
      throw new InputException(
          head.source()
              + ": its row of starts is not followed by a row of rates and by samples, as an Empatica E4's is.");
    }
    Matcher serial = SERIAL.matcher(head.source().path());
    TableForm form = new TableForm("Empatica E4");
    form.device = DeviceName.of(form.format, serial.find() ? serial.group(1) : "");
    form.start = lines.get(2).position();
    form.titles = List.of("x", "y", "z");
    form.meaning = axis -> TableForm.title("acc", axis, "g");
    form.scale = 1 / 64.0;
    form.rateHz = rateHz;
    form.startMicros = micros(starts, head.source());
    return form;
  }

  private static boolean isThrice(FileHead.Line line) {
    return line.cells().equals(Collections.nCopies(3, line.cell(0)));
  }

  private static long micros(FileHead.Line starts, Source source) {
    if (Double.isFinite(starts.number(0))) {
      return Math.round(starts.number(0) * 1e6);
    }
    try {
      Instant start = Instant.parse(starts.cell(0).replace(' ', 'T') + "Z");
      return ChronoUnit.MICROS.between(Instant.EPOCH, start);
    } catch (DateTimeException e) {
      throw new InputException(source + ": its start is not a valid date.", e);
    }
  }
}
