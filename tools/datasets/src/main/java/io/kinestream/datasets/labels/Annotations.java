package io.kinestream.datasets.labels;

import io.kinestream.datasets.csv.CsvTokenizer;
import io.kinestream.datasets.csv.NumberStyle;
import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.signal.LabelTrack;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Sensor Logger's Annotation.csv, in which each text is a label until the next one. */
public final class Annotations {
  private static final int MAX_ROWS = 1_000_000;

  private Annotations() {}

  /** The recording with the file's labels, or as it is if the file has none. */
  public static FileRecording apply(Source file, FileRecording recording, Reading reading) {
    List<LabelTrack.Mark> marks = new ArrayList<>();
    try (CsvTokenizer rows =
        new CsvTokenizer(file, reading.options.encoding, (byte) ',', CsvTokenizer.Position.START)) {
      List<String> names =
          rows.next()
              ? IntStream.range(0, rows.size()).mapToObj(rows::roughText).toList()
              : List.of();
      int time = names.indexOf("time");
      int text = names.indexOf("text");
      while (time >= 0 && text >= 0 && rows.next()) {
        double nanos = rows.number(time, NumberStyle.POINT);
        if (!Double.isFinite(nanos)) {
          throw rows.error("the time of an annotation is not a number.");
        }
        if (marks.size() == MAX_ROWS) {
          throw rows.error("there are more than " + MAX_ROWS + " annotations, which is the limit.");
        }
        reading.sawLabel(rows.text(text), rows);
        marks.add(new LabelTrack.Mark(Math.round(nanos / 1000), rows.text(text)));
      }
    }
    if (marks.isEmpty()) {
      return recording;
    }
    reading.assume("Each of Sensor Logger's annotations is a label until the next one.");
    LabelTrack track = new LabelTrack(marks);
    return new Relabelled(recording, (first, last) -> track);
  }
}
