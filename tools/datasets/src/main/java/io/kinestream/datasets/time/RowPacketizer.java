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
 * grid, so every packet starts at a true stamp, unless that row was held up and came in a bunch.
 */
public final class RowPacketizer {
  private static final int RECENT_STAMPS = 32;

  /**
   * A packet lasts at most this many times its step from the last one's start. From a hundred on,
   * alignment would take the stamps for milliseconds.
   */
  private static final int MAX_STRETCH = 90;

  private static final int MAX_BUNCH_SECONDS = 30;
  private static final int MAX_HELD_VALUES = 1 << 20;

  private final StreamId stream;
  private final List<String> channels;
  private final int width;
  private final LabelTrack.Builder track = new LabelTrack.Builder();
  private final long[] recent = new long[RECENT_STAMPS];
  private final int mostRows;
  private final int mostHeld;
  private long[] times;
  private String[] labels;
  private float[] values;
  private StampGrid grid;
  private int count;
  private long emitted;
  private long lastStartMicros = Long.MIN_VALUE;
  private long lastRowMicros = Long.MIN_VALUE;
  private int shortPackets;
  private boolean spreads;

  public RowPacketizer(StreamId stream, List<String> channels, StampGrid grid) {
    this.stream = stream;
    this.channels = List.copyOf(channels);
    this.grid = grid;
    width = channels.size();
    mostRows = StampGrid.regular(grid.rateHz()).packetRows();
    mostHeld =
        Math.max(
            mostRows,
            (int) Math.min(MAX_BUNCH_SECONDS * grid.rateHz(), MAX_HELD_VALUES / (width + 4.0)));
    times = new long[mostRows];
    labels = new String[times.length];
    values = new float[times.length * width];
  }

  /** It takes more than a packet's rows only to find the end of a bunch. */
  public boolean isFull() {
    return count >= mostHeld || (count >= mostRows && !isBunched(count - 1));
  }

  private boolean isBunched(int row) {
    return row > 0 && times[row] - times[row - 1] < 0.5e6 / grid.rateHz();
  }

  public void add(StampedRow row) {
    if (count == times.length) {
      times = Arrays.copyOf(times, 2 * count);
      labels = Arrays.copyOf(labels, 2 * count);
      values = Arrays.copyOf(values, 2 * count * width);
    }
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
    int rows = onGrid(most, period);
    boolean squeezed = rows < most || times[rows - 1] - times[0] < rows * period / 2;
    // Once one bunch is spread all are, or packets would be late and early by turns.
    spreads |= rows < count && isBunched(rows) && squeezed;
    if (spreads) {
      for (int from = 0; from < Math.min(most, count); ) {
        from =
            StampGrid.spreadBunch(
                times, from, count, from == 0 ? lastRowMicros : times[from - 1], period);
      }
      rows = onGrid(most, period);
    }
    long start = Math.max(times[0], lastStartMicros + (long) (period / MAX_STRETCH) + 1);
    rows =
        (int)
            Math.max(1, Math.min(rows, ((double) start - lastStartMicros) * MAX_STRETCH / period));
    lastStartMicros = start;
    lastRowMicros = Math.min(times[rows - 1], start + Math.round((rows - 1) * period));
    shortPackets = 3 * rows < most ? shortPackets + 1 : Math.max(0, shortPackets - 1);
    for (int row = 0; row < rows; row++) {
      track.mark(times[row], labels[row]);
      recent[(int) (emitted++ % RECENT_STAMPS)] = times[row];
    }
    Packet packet =
        new Packet(stream, start, grid.rateHz(), channels, Arrays.copyOf(values, rows * width));
    count -= rows;
    move(rows, 0, count);
    return packet;
  }

  private int onGrid(int most, double period) {
    int rows = 1;
    while (rows < Math.min(most, count)
        && Math.abs(times[rows] - times[0] - rows * period) <= grid.toleranceMicros()) {
      rows++;
    }
    return rows;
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
