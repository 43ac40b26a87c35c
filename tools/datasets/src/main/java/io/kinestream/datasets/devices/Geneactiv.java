package io.kinestream.datasets.devices;

import io.kinestream.datasets.csv.CsvTokenizer;
import io.kinestream.datasets.names.DeviceName;
import io.kinestream.datasets.source.Extensions;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.time.LocalClock;
import io.kinestream.models.signal.Schema;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** GENEActiv's .bin: lines of "name:value", and pages of samples in hexadecimal digits. */
public final class Geneactiv implements DeviceFile {
  public static final DeviceKind KIND =
      new DeviceKind(
          "GENEActiv", Extensions.of("bin"), (source, head) -> starts(head), Geneactiv::new);

  private static final String PAGE = "Recorded Data";
  private static final int MAX_HEADER_LINES = 1000;
  private static final int SAMPLE_DIGITS = 12;
  private static final int PAGE_DIGITS = 300 * SAMPLE_DIGITS;
  private static final Pattern NUMBER = Pattern.compile("-?\\d+([.,]\\d+)?");
  private static final DateTimeFormatter PAGE_TIME =
      DateTimeFormatter.ofPattern("uuuu-M-d H:m:s:SSS", Locale.ROOT);

  private final Source source;
  private final Map<String, String> header = new HashMap<>();
  private final double[] gains = new double[3];
  private final double[] offsets = new double[3];
  private final double rateHz;

  Geneactiv(Source source) throws IOException {
    this.source = source;
    try (CsvTokenizer lines = lines()) {
      while (lines.next() && lines.line() < MAX_HEADER_LINES && !lines.roughText(0).equals(PAGE)) {
        String[] field = lines.roughText(0).split(":", 2);
        header.putIfAbsent(field[0].strip(), field.length > 1 ? field[1].strip() : "");
      }
    }
    for (int axis = 0; axis < 3; axis++) {
      gains[axis] = number("xyz".charAt(axis) + " gain");
      offsets[axis] = number("xyz".charAt(axis) + " offset");
      if (Math.abs(gains[axis]) < 1) {
        throw new IOException("its header has a gain of 0");
      }
    }
    rateHz = number("Measurement Frequency");
    if (rateHz < 1 || rateHz > Schema.MAX_RATE_HZ) {
      throw new IOException("its Measurement Frequency is outside 1 to 10000 Hz");
    }
  }

  private static boolean starts(String head) {
    return head.contains("Device Identity") && head.contains("Device Unique Serial Code");
  }

  private CsvTokenizer lines() {
    return CsvTokenizer.ofLines(source, StandardCharsets.UTF_8).upToCut();
  }

  private double number(String name) throws IOException {
    Matcher number = NUMBER.matcher(header.getOrDefault(name, ""));
    if (!number.lookingAt()) {
      throw new IOException("its header has no number for \"" + name + "\"");
    }
    return Double.parseDouble(number.group().replace(',', '.'));
  }

  @Override
  public String format() {
    return "GENEActiv .bin";
  }

  @Override
  public @Nullable ZoneOffset offset() {
    return LocalClock.offsetOf(header.getOrDefault("Time Zone", ""));
  }

  @Override
  public String device() {
    return DeviceName.of(
        "GENEActiv",
        header.getOrDefault("Device Model", ""),
        header.getOrDefault("Device Unique Serial Code", ""));
  }

  @Override
  public List<Quantity> channels() {
    return Quantity.axes("acc", "g");
  }

  @Override
  public Blocks open(FileDamage damage) {
    CsvTokenizer lines = lines();
    String pages = header.getOrDefault("Number of Pages", "");
    damage.expect(pages.matches("\\d{1,9}") ? Integer.parseInt(pages) : 0);
    return new Blocks() {
      @Override
      public @Nullable SampleBlock next() {
        return nextPage(lines, damage);
      }

      @Override
      public double shareRead() {
        return source.shareAt(lines.offset());
      }

      @Override
      public void close() {
        lines.close();
      }
    };
  }

  private @Nullable SampleBlock nextPage(CsvTokenizer lines, FileDamage damage) {
    String time = null;
    boolean begun = false;
    while (lines.next()) {
      String line = lines.roughText(0);
      if (line.equals(PAGE)) {
        if (begun) {
          damage.damaged();
        }
        begun = true;
        time = null;
      } else if (line.startsWith("Page Time:")) {
        begun = true;
        time = line.substring(line.indexOf(':') + 1).strip();
      } else if (begun && line.length() >= SAMPLE_DIGITS && line.indexOf(':') < 0) {
        boolean cut = lines.isUnfinished() && line.length() < PAGE_DIGITS;
        SampleBlock page =
            time != null && (cut || line.length() == PAGE_DIGITS) ? decode(time, line) : null;
        if (cut) {
          damage.cutShort();
        }
        if (page != null) {
          damage.sound();
          return page;
        }
        damage.damaged();
        begun = false;
      }
    }
    if (begun || lines.endedAtCut()) {
      damage.cutShort();
    }
    return null;
  }

  /** A page's samples, or null if its time or a digit is unreadable. */
  private @Nullable SampleBlock decode(String time, String digits) {
    try {
      float[] values = new float[digits.length() / SAMPLE_DIGITS * 3];
      for (int at = 0; at < values.length; at++) {
        int axis = at % 3;
        int from = at / 3 * SAMPLE_DIGITS + 3 * axis;
        int raw = (HexFormat.fromHexDigits(digits, from, from + 3) << 20) >> 20;
        values[at] = (float) ((raw * 100 - offsets[axis]) / gains[axis]);
      }
      return new SampleBlock(
          LocalDateTime.parse(time, PAGE_TIME).toInstant(ZoneOffset.UTC).toEpochMilli() * 1000,
          rateHz,
          values);
    } catch (NumberFormatException | DateTimeException e) {
      return null;
    }
  }
}
