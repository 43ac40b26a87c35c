package io.kinestream.datasets.table;

import io.kinestream.datasets.NameMatching;
import io.kinestream.datasets.Reading;
import io.kinestream.datasets.channels.ChannelNames;
import io.kinestream.datasets.csv.CsvTokenizer;
import io.kinestream.datasets.csv.NumberStyle;
import io.kinestream.datasets.csv.TextColumn;
import io.kinestream.datasets.time.Clock;
import io.kinestream.datasets.time.RowPacketizer;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rows of one stream in one table. */
public final class TableRecording implements Recording {
  private final StreamId stream;
  private final Layout layout;
  private final Part part;
  private final Reading reading;
  private @Nullable Clock clock;

  /**
   * How a table's cells become samples and labels.
   *
   * @param codes the names of labels that the table gives as numbers
   */
  record Layout(Columns columns, List<ChannelNames.Mapped> channels, Map<Integer, String> codes) {}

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
    private final float[] row = new float[cells.length];
    private final Tally repeated =
        new Tally("the time repeats an earlier row's, so the row was left out");
    private final Tally moved = new Tally("the time goes back, so the row was put in its place");
    private final RowPacketizer cutter;
    private String label = LabelTrack.UNLABELLED;
    private long previous = Long.MIN_VALUE;
    private boolean ended;

    Pass(Clock timing) {
      this.timing = timing;
      cutter =
          new RowPacketizer(
              stream,
              layout.channels().stream().map(ChannelNames.Mapped::name).toList(),
              timing.grid());
    }

    @Override
    public @Nullable Packet next() {
      while (!ended && !cutter.isFull()) {
        if (source.next()) {
          readRow(source.rows);
        } else {
          ended = true;
          repeated.report(reading);
          moved.report(reading);
        }
      }
      Packet packet = cutter.cut();
      return packet == null ? null : packet.withUnits(units);
    }

    private void readRow(CsvTokenizer rows) {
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
      switch (cutter.add(time, row, label)) {
        case IN_ORDER -> {}
        case MOVED -> moved.add(rows);
        case REPEATED -> repeated.add(rows);
        case TOO_LATE ->
            throw rows.error(
                "the time goes back by "
                    + NameMatching.number((previous - time) / 1e6)
                    + " s. Sort the rows by time; if the file holds several subjects or trials, name their column with --subject-column or --session-column.");
      }
      previous = Math.max(previous, time);
    }

    private String labelOf(CsvTokenizer rows) {
      String text = labelCells.text();
      if (!layout.codes().isEmpty()) {
        double code = rows.number(layout.columns().label, layout.columns().table.numbers);
        if (Double.isNaN(code)) {
          return LabelTrack.UNLABELLED;
        }
        if (code != NumberStyle.TEXT) {
          String name = code == Math.rint(code) ? layout.codes().get((int) code) : null;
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
    public LabelTrack labels() {
      return cutter.labels();
    }

    @Override
    public void close() {
      source.close();
    }
  }

  /** Counts the rows with one fault, to report them in one sentence. */
  private static final class Tally {
    private final String fault;
    private String first = "";
    private long count;

    Tally(String fault) {
      this.fault = fault;
    }

    void add(CsvTokenizer rows) {
      if (count++ == 0) {
        first = rows.place();
      }
    }

    void report(Reading reading) {
      if (count > 0) {
        reading.warn(
            first + ": " + fault + (count > 1 ? ", as were " + (count - 1) + " more." : "."));
      }
    }
  }
}
