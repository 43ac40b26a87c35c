package io.kinestream.datasets.time;

import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Schema;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cuts rows that are in order of time into packets. A packet ends early where the stamps leave the
 * grid, so every packet starts at a true stamp.
 */
public final class RowPacketizer {
  private static final int RECENT_STAMPS = 32;

  private final StreamId stream;
  private final List<String> channels;
  private final int width;
  private final LabelTrack.Builder track = new LabelTrack.Builder();
  private final long[] recent = new long[RECENT_STAMPS];
  private final long[] times;
  private final String[] labels;
  private final float[] values;
  private final int mostRows;
  private StampGrid grid;
  private int count;
  private long emitted;
  private int shortPackets;

  public RowPacketizer(StreamId stream, List<String> channels, StampGrid grid) {
    this.stream = stream;
    this.channels = List.copyOf(channels);
    this.grid = grid;
    width = channels.size();
    mostRows = StampGrid.regular(grid.rateHz()).packetRows();
    times = new long[mostRows];
    labels = new String[times.length];
    values = new float[times.length * width];
  }

  public boolean isFull() {
    return count == times.length;
  }

  public void add(StampedRow row) {
    times[count] = row.timeMicros();
    labels[count] = row.label();
    System.arraycopy(row.values(), 0, values, count++ * width, width);
  }

  private void move(int from, int to, int rows) {
    System.arraycopy(times, from, times, to, rows);
    System.arraycopy(labels, from, labels, to, rows);
    System.arraycopy(values, from * width, values, to * width, rows * width);
  }

  /** The next packet, or null if no rows are held. */
  public @Nullable Packet cut() {
    if (count == 0) {
      return null;
    }
    // By now all the recent stamps are from after the trouble began.
    if (shortPackets >= RECENT_STAMPS) {
      refit();
    }
    double period = 1e6 / grid.rateHz();
    int most = Math.min(mostRows, grid.packetRows());
    int rows = 1;
    while (rows < Math.min(most, count)
        && Math.abs(times[rows] - times[0] - rows * period) <= grid.toleranceMicros()) {
      rows++;
    }
    shortPackets = 3 * rows < most ? shortPackets + 1 : Math.max(0, shortPackets - 1);
    for (int row = 0; row < rows; row++) {
      track.mark(times[row], labels[row]);
      recent[(int) (emitted++ % RECENT_STAMPS)] = times[row];
    }
    Packet packet =
        new Packet(stream, times[0], grid.rateHz(), channels, Arrays.copyOf(values, rows * width));
    count -= rows;
    move(rows, 0, count);
    return packet;
  }

  /** The device changed its rate, or began to jitter. Only past stamps are used. */
  private void refit() {
    StampGrid lately = StampGrid.of(Arrays.stream(recent).sorted().toArray());
    boolean changed =
        Math.abs(lately.rateHz() / grid.rateHz() - 1) > 0.03
            && lately.rateHz() >= 1
            && lately.rateHz() <= Schema.MAX_RATE_HZ;
    grid = changed ? lately : new StampGrid(grid.rateHz(), lately.toleranceMicros());
    shortPackets = 0;
  }

  public LabelTrack labels() {
    return track.build();
  }
}
