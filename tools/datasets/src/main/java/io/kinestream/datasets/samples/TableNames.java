package io.kinestream.datasets.samples;

import io.kinestream.datasets.source.Source;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Names the recordings of one data set's tables after their files and folders. */
final class TableNames {
  private final Map<String, Long> stems;
  private final Map<String, Long> folderNames;

  TableNames(List<Source> sources) {
    stems = sources.stream().collect(Collectors.groupingBy(Source::stem, Collectors.counting()));
    folderNames =
        sources.stream()
            .map(Source::folder)
            .distinct()
            .collect(
                Collectors.groupingBy(
                    folder -> folder.substring(folder.lastIndexOf('/') + 1),
                    Collectors.counting()));
  }

  /** The shortest name that tells a file's recording from the others. */
  String nameOf(Source source) {
    SensorFile sensor = SensorFile.of(source.stem());
    if (sensor == null) {
      return tableName(source);
    }
    String name = shortName(source, sensor);
    return folderNames.getOrDefault(name, 0L) > 1 ? longName(source, sensor) : name;
  }

  String tableName(Source source) {
    return stems.getOrDefault(source.stem(), 0L) > 1 ? source.longName() : source.stem();
  }

  static String shortName(Source source, SensorFile sensor) {
    String folder = source.folder();
    return sensor.rest().isEmpty() ? folder.substring(folder.lastIndexOf('/') + 1) : sensor.rest();
  }

  static String longName(Source source, SensorFile sensor) {
    String folder = source.folder();
    return folder.substring(folder.indexOf('/') + 1)
        + (sensor.rest().isEmpty() ? "" : "/" + sensor.rest());
  }
}
