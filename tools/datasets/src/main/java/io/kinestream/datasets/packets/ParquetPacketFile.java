package io.kinestream.datasets.packets;

import io.kinestream.datasets.source.Source;
import io.kinestream.parquet.SampleFile;
import io.kinestream.parquet.SampleFooter;
import java.io.IOException;
import java.util.Optional;

/** A file of the sample archive, or of an export as Parquet. */
record ParquetPacketFile(Source source, SampleFooter contents) implements PacketFile {
  /** Nothing for Parquet that holds anything else. */
  static Optional<PacketFile> of(Source source) {
    return samplesIn(source).map(file -> new ParquetPacketFile(source, file.footer()));
  }

  @Override
  public Packets open() {
    SampleFile file =
        samplesIn(source).orElseThrow(() -> source.unreadable(new IOException("it has changed")));
    return () -> {
      try {
        return file.next();
      } catch (IOException e) {
        throw source.unreadable(e);
      }
    };
  }

  private static Optional<SampleFile> samplesIn(Source source) {
    try {
      return SampleFile.open(source.ranges());
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  /** What other programs wrote is read as a table, whose reader also reports a broken file. */
  static boolean isOurs(Source source) {
    try {
      return SampleFile.isOurs(source.ranges());
    } catch (IOException e) {
      return false;
    }
  }
}
