package io.kinestream.jobs.cluster;

import java.util.Collection;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.state.rocksdb.RocksDBOptions;
import org.apache.flink.state.rocksdb.RocksDBOptionsFactory;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.DBOptions;

/**
 * Makes RocksDB rewrite its manifest early. Every checkpoint adds to that file and then uploads all
 * of it, and by default it grows to a gigabyte. Flink has no setting for this.
 */
public final class ShortManifests implements RocksDBOptionsFactory {
  private static final long serialVersionUID = 1L;
  private static final long MAX_BYTES = 32 << 10;

  /** The given settings, with this factory unless they name another. */
  public static Configuration under(Configuration chosen) {
    Configuration all =
        new Configuration().set(RocksDBOptions.OPTIONS_FACTORY, ShortManifests.class.getName());
    all.addAll(chosen);
    return all;
  }

  @Override
  public DBOptions createDBOptions(DBOptions options, Collection<AutoCloseable> handles) {
    return options.setMaxManifestFileSize(MAX_BYTES);
  }

  @Override
  public ColumnFamilyOptions createColumnOptions(
      ColumnFamilyOptions options, Collection<AutoCloseable> handles) {
    return options;
  }
}
