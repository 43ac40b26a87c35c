package io.kinestream.datasets.formats;

import io.kinestream.datasets.devices.ActiLifeCsv;
import io.kinestream.datasets.devices.ActivPalCsv;
import io.kinestream.datasets.devices.Cwa;
import io.kinestream.datasets.devices.DeviceFiles;
import io.kinestream.datasets.devices.Geneactiv;
import io.kinestream.datasets.devices.Gt3x;
import io.kinestream.datasets.exports.AxivityCsv;
import io.kinestream.datasets.exports.EmpaticaE4;
import io.kinestream.datasets.exports.GeneactivCsv;
import io.kinestream.datasets.exports.MHealth;
import io.kinestream.datasets.exports.ParquetParts;
import io.kinestream.datasets.exports.PhysicsToolbox;
import io.kinestream.datasets.exports.PolarLogger;
import io.kinestream.datasets.exports.RadarBase;
import io.kinestream.datasets.packets.PacketFiles;
import io.kinestream.datasets.reading.DataFiles;
import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.reading.RecordingFormat;
import io.kinestream.datasets.samples.Tables;
import io.kinestream.datasets.source.Extensions;
import io.kinestream.datasets.source.Source;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** The formats that can be read. A new one is a class, and a line here. */
public final class RecordingFormats {
  /** Each is offered the files that those before it have left, and tables take all the rest. */
  private static final List<RecordingFormat> ALL =
      List.of(
          new Hapt(),
          new PacketFiles(),
          new DeviceFiles(
              List.of(Gt3x.KIND, Cwa.KIND, Geneactiv.KIND, ActiLifeCsv.KIND, ActivPalCsv.KIND)),
          new Tables(
              List.of(
                  new Hugadb(),
                  new Enabl3s(),
                  new XsensDot(),
                  new RadarBase(),
                  new MHealth(),
                  new GeneactivCsv(),
                  new EmpaticaE4(),
                  new PolarLogger(),
                  new PhysicsToolbox(),
                  new AxivityCsv(),
                  new ParquetParts())));

  public static final Extensions EXTENSIONS =
      ALL.stream().map(RecordingFormat::extensions).reduce(Extensions.of(), Extensions::and);

  private RecordingFormats() {}

  /** The recordings of all the formats, in the order of their files. */
  public static List<FileRecording> read(DataFiles data) {
    List<Source> unclaimed = new ArrayList<>(data.sources);
    List<FileRecording> recordings = new ArrayList<>();
    int formatsFound = 0;
    for (RecordingFormat format : ALL) {
      List<Source> claimed = format.claims(List.copyOf(unclaimed), data);
      unclaimed.removeAll(Set.copyOf(claimed));
      if (!claimed.isEmpty() && recordings.addAll(format.read(claimed, data))) {
        formatsFound++;
      }
    }
    if (formatsFound > 1) {
      recordings.sort(Comparator.comparing(each -> each.source().map(Source::path).orElse("")));
    }
    return recordings;
  }
}
