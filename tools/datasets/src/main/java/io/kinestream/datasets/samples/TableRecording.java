package io.kinestream.datasets.samples;

import io.kinestream.datasets.csv.CsvTokenizer;
import io.kinestream.datasets.csv.NumberStyle;
import io.kinestream.datasets.csv.TextColumn;
import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.reading.ChannelNames;
import io.kinestream.datasets.reading.ClockUnit;
import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.reading.Trigger;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.table.Columns;
import io.kinestream.datasets.table.Table;
import io.kinestream.datasets.table.TableForm;
import io.kinestream.datasets.time.RowPacketizer;
import io.kinestream.datasets.time.RowSorter;
import io.kinestream.datasets.time.StampRepair;
import io.kinestream.datasets.time.StampSpreader;
import io.kinestream.datasets.time.StampedRow;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rows of one stream in one table. */
public final class TableRecording implements FileRecording {
  private final StreamId stream;
  private final Layout layout;
  private final Part part;
  private final Reading reading;
  private @Nullable Clock clock;

  /**
   * How a table's cells become samples and labels.
   *
   * @param known the layouts in whose ways the table may list gait events
   */
  record Layout(
      Columns columns,
      List<ChannelNames.Mapped> channels,
      Preset preset,
      List<TableLayout> known) {}

  /** Without a clock, one is judged from the time column when the recording is first read. */
  TableRecording(
      StreamId stream, Layout layout, Part part, @Nullable Clock clock, Reading reading) {
    this.stream = stream;
    this.layout = layout;
    this.part = part;
    this.clock = clock;
    this.reading = reading;
  }

  @Override
  public StreamId stream() {
    return stream;
  }

  @Override
  public Optional<Source> source() {
    return Optional.of(layout.columns().table.source);
  }

  @Override
  public String device() {
    TableForm form = layout.columns().table.form;
    return form.device.isEmpty() ? layout.preset().format() : form.device;
  }

  @Override
  public Optional<ZoneId> zone() {
    return layout.columns().table.localClock(reading).zone();
  }

  @Override
  public ClockUnit clockUnit() {
    return clock().unit();
  }

  @Override
  public List<Trigger> triggers() {
    return layout.known().stream().flatMap(known -> known.triggers(this).stream()).toList();
  }

  public Columns columns() {
    return layout.columns();
  }

  public synchronized Clock clock() {
    if (clock == null) {
      try (PartRows rows = new PartRows(layout.columns(), part, reading)) {
        clock = Clock.of(rows, layout.columns(), reading);
      }
    }
    return clock;
  }

  @Override
  public Cursor open() {
    return new Pass(clock());
  }

  private final class Pass implements Cursor {
    private final Clock timing;
    private final PartRows source = new PartRows(layout.columns(), part, reading);
    private final TextColumn labelCells = new TextColumn(layout.columns().label);
    private final Set<String> labelsSeen = new HashSet<>();
    private final int[] cells =
        layout.channels().stream().mapToInt(ChannelNames.Mapped::column).toArray();
    private final double[] factors =
        layout.channels().stream().mapToDouble(ChannelNames.Mapped::factor).toArray();
    private final Map<String, String> units = ChannelNames.Mapped.units(layout.channels());
    private final TextColumn trials = new TextColumn(layout.columns().trial);
    private final StampRepair repair;
    private final @Nullable StampSpreader spreader;
    private final RowSorter sorter;
    private final RowPacketizer cutter;
    private String label = LabelTrack.UNLABELLED;
    private long previous = Long.MIN_VALUE;
    private boolean ended;

    Pass(Clock timing) {
      this.timing = timing;
      sorter = new RowSorter(timing.grid(), cells.length, source.faults);
      spreader =
          timing.measured()
              ? new StampSpreader(timing.grid(), timing.tickMicros(), source.faults, sorter::add)
              : null;
      repair =
          new StampRepair(
              timing.grid(),
              timing.tickMicros(),
              source.faults,
              spreader == null ? sorter::add : spreader::add);
      cutter =
          new RowPacketizer(
              stream,
              layout.channels().stream().map(ChannelNames.Mapped::name).toList(),
              timing.grid());
    }

    @Override
    public @Nullable Packet next() {
      StampedRow row;
      while (!cutter.isFull() && (row = nextInOrder()) != null) {
        cutter.add(row);
      }
      Packet packet = cutter.cut();
      return packet == null ? null : packet.withUnits(units);
    }

    private @Nullable StampedRow nextInOrder() {
      while (!ended && !sorter.isFull()) {
        if (source.next()) {
          readRow(source.rows);
        } else {
          ended = true;
          repair.finish();
          if (spreader != null) {
            spreader.finish();
          }
          source.report(stream.subject());
        }
      }
      return sorter.take();
    }

    private void readRow(CsvTokenizer rows) {
      float[] row = new float[cells.length];
      long time = timing.micros(source, previous);
      Table table = layout.columns().table;
      for (int c = 0; c < cells.length; c++) {
        row[c] = (float) (rows.number(cells[c], table.numbers) * factors[c]);
        if (Float.isInfinite(row[c])) {
          String text = rows.roughText(cells[c]);
          String problem =
              table.numbers.parse(text) == NumberStyle.TEXT
                  ? table.numbers.complaint(text)
                  : "is too large for a sensor's value.";
          throw rows.error(
              NameMatching.quoted(text)
                  + " in the column "
                  + NameMatching.quoted(table.titles.get(cells[c]))
                  + " "
                  + problem);
        }
      }
      if (labelCells.read(rows)) {
        label = labelOf(rows);
      }
      if (trials.read(rows) && previous > time + RowSorter.nearMicros(timing.grid())) {
        throw rows.error(RowSorter.goesBack(previous - time));
      }
      repair.add(new StampedRow(time, row, label, rows.line()));
      previous = Math.max(previous, time);
    }

    private String labelOf(CsvTokenizer rows) {
      String text = labelCells.text();
      if (!layout.preset().codes().isEmpty()) {
        double code = rows.number(layout.columns().label, layout.columns().table.numbers);
        if (Double.isNaN(code)) {
          return LabelTrack.UNLABELLED;
        }
        if (code != NumberStyle.TEXT) {
          String name = code == Math.rint(code) ? layout.preset().codes().get((int) code) : null;
          if (name == null) {
            throw rows.error(
                NameMatching.quoted(text) + " is not one of this data set's label codes.");
          }
          return name;
        }
      }
      if (labelsSeen.add(text) && !text.isEmpty()) {
        reading.sawLabel(text, rows);
      }
      return text;
    }

    @Override
    public double shareRead() {
      return layout.columns().table.source.shareAt(source.rows.offset());
    }

    @Override
    public LabelTrack labels() {
      return cutter.labels();
    }

    @Override
    public void close() {
      source.close();
    }
  }
}
