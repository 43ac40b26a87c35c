package io.kinestream.datasets.devices;

import io.kinestream.datasets.reading.ChannelNames;
import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.time.LocalClock;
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
  private final LocalClock clock;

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
    clock = new LocalClock(source, file.offset(), true, reading);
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

  @Override
  public Optional<ZoneId> zone() {
    return clock.zone();
  }

  private long offsetMicros(long firstLocalMicros) {
    LocalDateTime start =
        LocalDateTime.ofEpochSecond(Math.floorDiv(firstLocalMicros, 1_000_000), 0, ZoneOffset.UTC);
    return clock.offsetAt(start).getTotalSeconds() * 1_000_000L;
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
          if (!started) {
            throw new IOException("it holds no samples");
          }
          damage.report(source, stream.subject(), reading);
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
