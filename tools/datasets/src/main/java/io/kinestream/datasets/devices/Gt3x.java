package io.kinestream.datasets.devices;

import io.kinestream.datasets.names.DeviceName;
import io.kinestream.datasets.source.Extensions;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.time.LocalClock;
import io.kinestream.models.signal.Schema;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * ActiGraph's .gt3x and .agdc: a zip of info.txt and either log.bin or, in the old layout,
 * activity.bin. Some devices add calibration.json.
 */
public final class Gt3x implements DeviceFile {
  public static final DeviceKind KIND =
      new DeviceKind(
          "ActiGraph",
          Extensions.ofZip("gt3x").and(Extensions.ofZip("agdc")),
          (source, head) -> source.hasExtension("gt3x") || source.hasExtension("agdc"),
          Gt3x::new);

  private static final int MAX_INFO_BYTES = 1 << 16;
  private static final long TICKS_PER_SECOND = 10_000_000;
  private static final long SECONDS_BEFORE_1970 = 62_135_596_800L;
  private static final Pattern ZONE = Pattern.compile("([-+]?)(\\d\\d?):(\\d\\d)(:00)?");

  private final Source source;
  private final Map<String, String> info = new HashMap<>();
  private final boolean oldLayout;
  private @Nullable Gt3xCalibration calibration;
  private boolean cutBeforeCalibration;

  Gt3x(Source source) throws IOException {
    this.source = source;
    try (InputStream in = member("info.txt")) {
      String text =
          in == null ? "" : new String(in.readNBytes(MAX_INFO_BYTES), StandardCharsets.UTF_8);
      text.lines()
          .map(line -> line.split(":", 2))
          .filter(field -> field.length == 2)
          .forEach(field -> info.put(field[0].replace("\uFEFF", "").strip(), field[1].strip()));
    } catch (EOFException | ZipException cutBeforeItsEnd) {
      // It comes last, and log.bin can be read without it.
      info.clear();
    }
    try (InputStream log = member("log.bin")) {
      oldLayout = log == null;
    }
    if (oldLayout && (number("Start Date") <= 0 || rateHz() == 0)) {
      throw new IOException("it holds neither log.bin nor an info.txt with a start and a rate");
    }
    try (InputStream in = member("calibration.json")) {
      calibration = in == null ? null : Gt3xCalibration.of(in.readNBytes(MAX_INFO_BYTES), rateHz());
    } catch (EOFException | ZipException e) {
      cutBeforeCalibration = true;
    }
  }

  /** What the counts need in place of a scale, if the device did not calibrate them. */
  @Nullable Gt3xCalibration calibration() {
    return calibration;
  }

  /** Whether the file is cut or damaged where a calibration.json could have been. */
  boolean mayHaveLostCalibration() {
    return cutBeforeCalibration;
  }

  /** A file of the zip, or null. A zip that has lost its directory is read from its start. */
  private @Nullable InputStream member(String name) throws IOException {
    if (source.entry() == null && !source.gzipped()) {
      Optional<ZipFile> whole = withDirectory();
      if (whole.isPresent()) {
        ZipFile zip = whole.get();
        ZipEntry entry = zip.getEntry(name);
        if (entry == null) {
          zip.close();
          return null;
        }
        return source.bounded(zip.getInputStream(entry), zip);
      }
    }
    ZipInputStream zip =
        new ZipInputStream(
            new BufferedInputStream(source.bytes(), 1 << 16), StandardCharsets.ISO_8859_1);
    InputStream in = source.bounded(zip, zip);
    try {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        if (entry.getName().equals(name)) {
          return in;
        }
        IOUtils.consume(in);
      }
    } catch (IOException e) {
      in.close();
      throw e;
    }
    in.close();
    return null;
  }

  private Optional<ZipFile> withDirectory() throws IOException {
    try {
      return Optional.of(new ZipFile(source.file().toFile(), StandardCharsets.ISO_8859_1));
    } catch (ZipException | EOFException e) {
      return Optional.empty();
    }
  }

  /** A field's number, or 0. */
  private double number(String name) {
    String text = info.getOrDefault(name, "").replace(',', '.');
    return text.matches("\\d{1,19}(\\.\\d+)?") ? Double.parseDouble(text) : 0;
  }

  /** A date in .NET ticks, as seconds since 1970 on the device's clock; 0 if it is not given. */
  long second(String name) {
    double ticks = number(name);
    return ticks == 0 ? 0 : Math.round(ticks / TICKS_PER_SECOND) - SECONDS_BEFORE_1970;
  }

  /** How far a second lies between the start and the last sample; 0 if they are not stated. */
  double shareAt(long second) {
    long length = second("Last Sample Time") - second("Start Date");
    return length <= 0 ? 0 : Math.max(0, (double) (second - second("Start Date")) / length);
  }

  /** The stated rate, or 0. */
  int rateHz() {
    double rate = number("Sample Rate");
    return rate <= Schema.MAX_RATE_HZ ? (int) rate : 0;
  }

  /** The counts in 1 g by info.txt, or 0 if it does not tell. */
  double countsPerG() {
    String serial = info.getOrDefault("Serial Number", "");
    if (number("Acceleration Scale") >= 1) {
      return number("Acceleration Scale");
    }
    return oldLayout || serial.matches("(NEO|CLE|MRA).*")
        ? 341
        : serial.startsWith("MOS") ? 256 : 0;
  }

  /** One firmware wrote its axes turned by a right angle. */
  boolean isTurned() {
    return info.getOrDefault("Serial Number", "").startsWith("MOS")
        && info.getOrDefault("Firmware", "").equals("1.6.0");
  }

  @Override
  public String format() {
    return source.hasExtension("agdc") ? "ActiGraph .agdc" : "ActiGraph .gt3x";
  }

  @Override
  public String device() {
    return DeviceName.of(
        "ActiGraph", info.getOrDefault("Device Type", ""), info.getOrDefault("Serial Number", ""));
  }

  @Override
  public @Nullable ZoneOffset offset() {
    Matcher zone = ZONE.matcher(info.getOrDefault("TimeZone", ""));
    return zone.matches() ? LocalClock.offsetOf(zone.group(1), zone.group(2), zone.group(3)) : null;
  }

  @Override
  public List<Quantity> channels() {
    return Quantity.axes("acc", "g");
  }

  @Override
  public Blocks open(FileDamage damage) throws IOException {
    InputStream in = member(oldLayout ? "activity.bin" : "log.bin");
    if (in == null) {
      throw new IOException("it holds neither log.bin nor activity.bin");
    }
    if (info.isEmpty()) {
      damage.cutShort();
    }
    return oldLayout ? new ActivityRun(in, damage) : new Gt3xLog(this, in, damage);
  }

  /** Samples of 12-bit values, the highest bit first. The older layouts have y before x. */
  static float[] unpack(byte[] bytes, int from, int length, boolean yFirst, double countsPerG) {
    float[] values = new float[length * 2 / 9 * 3];
    for (int i = 0; i < values.length; i++) {
      int at = from + i * 3 / 2;
      int word = (bytes[at] << 24) | ((bytes[at + 1] & 0xff) << 16);
      int axis = i % 3;
      values[axis == 2 || !yFirst ? i : i + 1 - 2 * axis] =
          (float) (((i % 2 == 0 ? word : word << 4) >> 20) / countsPerG);
    }
    return values;
  }

  /**
   * The old layout's one run of samples, two seconds at a time, which is a whole number of bytes.
   */
  private final class ActivityRun implements Blocks {
    private final InputStream in;
    private final FileDamage damage;
    private final byte[] bytes = new byte[9 * rateHz()];
    private long second = second("Start Date");

    ActivityRun(InputStream in, FileDamage damage) {
      this.in = in;
      this.damage = damage;
    }

    @Override
    public @Nullable SampleBlock next() throws IOException {
      float[] values = unpack(bytes, 0, damage.readUntilCut(in, bytes, 0), true, countsPerG());
      second += 2;
      return values.length == 0
          ? null
          : new SampleBlock((second - 2) * 1_000_000, rateHz(), values);
    }

    @Override
    public double shareRead() {
      return shareAt(second);
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
