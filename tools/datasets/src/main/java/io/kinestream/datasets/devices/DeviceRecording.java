package io.kinestream.datasets.devices;

import io.kinestream.datasets.reading.ChannelNames;
import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import java.io.IOException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The samples in a research device's file. */
final class DeviceRecording implements FileRecording {
  private final StreamId stream;
  private final Source source;
  private final DeviceFile file;
  private final List<ChannelNames.Mapped> channels;
  private final Reading reading;

  DeviceRecording(
      StreamId stream,
      Source source,
      DeviceFile file,
      List<ChannelNames.Mapped> channels,
      Reading reading) {
    this.stream = stream;
    this.source = source;
    this.file = file;
    this.channels = channels;
    this.reading = reading;
  }

  @Override
  public StreamId stream() {
    return stream;
  }

  @Override
  public Optional<Source> source() {
    return Optional.of(source);
  }

  @Override
  public String device() {
    return file.device();
  }

  /** The zone of the device's clock, if an option or the file gives one. */
  @Override
  public Optional<ZoneId> zone() {
    return Optional.ofNullable(reading.options.deviceZone)
        .or(() -> Optional.ofNullable(file.offset()))
        .or(() -> Optional.ofNullable(reading.options.timeZone));
  }

  /** A device's clock does not follow summer time, so it keeps the offset that it started with. */
  private long offsetMicros(long firstLocalMicros) {
    LocalDateTime start =
        LocalDateTime.ofEpochSecond(Math.floorDiv(firstLocalMicros, 1_000_000), 0, ZoneOffset.UTC);
    if (zone().isEmpty()) {
      reading.assume("Devices that state no time zone are taken to keep UTC (--data-zone).");
    }
    ZoneOffset offset = zone().orElse(ZoneOffset.UTC).getRules().getOffset(start);
    ZoneId given = reading.options.timeZone;
    if (given != null
        && reading.options.deviceZone == null
        && !given.getRules().getOffset(start).equals(offset)) {
      reading.warn(
          source
              + " states that its clock is at "
              + offset
              + ", which was used in place of "
              + given
              + ". --device-zone overrides it.");
    }
    return offset.getTotalSeconds() * 1_000_000L;
  }

  @Override
  public Cursor open() {
    try {
      return new Pass();
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  private final class Pass implements Cursor {
    private final FileDamage damage = new FileDamage();
    private final DeviceFile.Blocks blocks = file.open(damage);
    private final BlockPacketizer runs = new BlockPacketizer(file, blocks, damage);
    private final List<String> names = channels.stream().map(ChannelNames.Mapped::name).toList();
    private final Map<String, String> units = ChannelNames.Mapped.units(channels);
    private final int width = file.channels().size();
    private final boolean asWritten =
        channels.size() == width && channels.stream().allMatch(channel -> channel.factor() == 1);
    private boolean started;
    private long offsetMicros;

    Pass() throws IOException {}

    @Override
    public @Nullable Packet next() {
      try {
        BlockPacketizer.Run run = runs.next();
        if (run == null) {
          damage.report(source, stream.subject(), reading);
          if (!started) {
            throw new IOException("it holds no samples");
          }
          return null;
        }
        if (!started) {
          started = true;
          offsetMicros = offsetMicros(run.localMicros());
        }
        return new Packet(
            stream,
            run.localMicros() - offsetMicros,
            run.rateHz(),
            names,
            names.size(),
            asWritten ? run.values() : chosen(run.values()),
            null,
            units,
            Packet.Order.UNSTATED);
      } catch (IOException e) {
        throw source.unreadable(e);
      }
    }

    private float[] chosen(float[] all) {
      float[] values = new float[all.length / width * channels.size()];
      for (int at = 0; at < values.length; at++) {
        ChannelNames.Mapped channel = channels.get(at % channels.size());
        values[at] =
            (float) (all[at / channels.size() * width + channel.column()] * channel.factor());
      }
      return values;
    }

    @Override
    public double shareRead() {
      return blocks.shareRead();
    }

    @Override
    public LabelTrack labels() {
      return LabelTrack.NONE;
    }

    @Override
    public void close() {
      try {
        blocks.close();
      } catch (IOException e) {
        throw source.unreadable(e);
      }
    }
  }
}
