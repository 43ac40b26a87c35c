package io.kinestream.jobs.cluster;

import java.util.Collection;
import java.util.List;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.state.rocksdb.RocksDBConfigurableOptions;
import org.apache.flink.state.rocksdb.RocksDBOptions;
import org.apache.flink.state.rocksdb.RocksDBOptionsFactory;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.CompressionType;
import org.rocksdb.DBOptions;

/**
 * Fits RocksDB to state that is mostly floats, is rewritten by every packet, and is flushed by a
 * checkpoint every second. The factory holds what Flink has no setting for.
 */
public final class RocksDbDefaults implements RocksDBOptionsFactory {
  private static final long serialVersionUID = 1L;

  /** Every checkpoint adds to the manifest and uploads all of it, by default up to a gigabyte. */
  private static final long MAX_MANIFEST_BYTES = 32 << 10;

  /** Twice the default. The newer files supersede the older, so waiting saves rewriting. */
  private static final int FILES_BEFORE_COMPACTION = 8;

  private static final double MEMTABLE_FILTER_SHARE = 0.001;

  /** Our settings, overridden by whatever the given configuration sets. */
  public static Configuration under(Configuration chosen) {
    Configuration all = new Configuration();
    all.set(RocksDBOptions.OPTIONS_FACTORY, RocksDbDefaults.class.getName());
    all.set(
        RocksDBConfigurableOptions.COMPRESSION_PER_LEVEL, List.of(CompressionType.NO_COMPRESSION));
    all.set(RocksDBConfigurableOptions.USE_BLOOM_FILTER, true);
    all.addAll(chosen);
    return all;
  }

  @Override
  public DBOptions createDBOptions(DBOptions options, Collection<AutoCloseable> handles) {
    return options.setMaxManifestFileSize(MAX_MANIFEST_BYTES);
  }

  @Override
  public ColumnFamilyOptions createColumnOptions(
      ColumnFamilyOptions options, Collection<AutoCloseable> handles) {
    // In a large fleet a stream's last write has been flushed, and the filter spares the search.
    return options
        .setLevel0FileNumCompactionTrigger(FILES_BEFORE_COMPACTION)
        .setMemtablePrefixBloomSizeRatio(MEMTABLE_FILTER_SHARE)
        .setMemtableWholeKeyFiltering(true);
  }
}
