package io.kinestream.parquet;

import com.github.luben.zstd.Zstd;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import net.jpountz.lz4.LZ4Factory;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;
import org.xerial.snappy.Snappy;

/** The pages of one column in one row group, which are read and unpacked one at a time. */
final class ChunkPages implements PageReader {
  private static final int WINDOW_BYTES = 1 << 20;

  private final ColumnMetaData chunk;
  private final InputStream in;
  private final @Nullable DictionaryPage dictionary;
  private @Nullable PageHeader ahead;

  ChunkPages(ByteRanges file, ColumnMetaData chunk) throws IOException {
    this.chunk = chunk;
    long listed = chunk.getDictionary_page_offset();
    long start =
        listed > 0 ? Math.min(listed, chunk.getData_page_offset()) : chunk.getData_page_offset();
    long length = chunk.getTotal_compressed_size();
    if (start < 0 || length <= 0 || start > file.size() - length) {
      throw ParquetInput.damaged();
    }
    in =
        new BufferedInputStream(
            new Range(file, start, start + length), (int) Math.min(length, WINDOW_BYTES));
    PageHeader first = header();
    if (first.isSetDictionary_page_header()) {
      dictionary =
          new DictionaryPage(
              unpack(stored(first), 0, first),
              first.getDictionary_page_header().getNum_values(),
              Encoding.PLAIN);
    } else {
      dictionary = null;
      ahead = first;
    }
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    return dictionary;
  }

  @Override
  public long getTotalValueCount() {
    return chunk.getNum_values();
  }

  @Override
  public DataPage readPage() {
    try {
      PageHeader header = ahead != null ? ahead : header();
      ahead = null;
      return header.isSetData_page_header_v2() ? secondVersion(header) : firstVersion(header);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private PageHeader header() throws IOException {
    try {
      return Util.readPageHeader(in);
    } catch (IOException e) {
      throw new IOException(ParquetInput.damaged().getMessage(), e);
    }
  }

  private DataPage firstVersion(PageHeader header) throws IOException {
    DataPageHeader page = header.getData_page_header();
    return new DataPageV1(
        unpack(stored(header), 0, header),
        page.getNum_values(),
        header.getUncompressed_page_size(),
        null,
        Encoding.valueOf(page.getRepetition_level_encoding().name()),
        Encoding.valueOf(page.getDefinition_level_encoding().name()),
        Encoding.valueOf(page.getEncoding().name()));
  }

  /** Its levels come first, and are never compressed. */
  private DataPage secondVersion(PageHeader header) throws IOException {
    DataPageHeaderV2 page = header.getData_page_header_v2();
    byte[] bytes = stored(header);
    int repetitions = page.getRepetition_levels_byte_length();
    int levels = repetitions + page.getDefinition_levels_byte_length();
    return DataPageV2.uncompressed(
        page.getNum_rows(),
        page.getNum_nulls(),
        page.getNum_values(),
        BytesInput.from(bytes, 0, repetitions),
        BytesInput.from(bytes, repetitions, levels - repetitions),
        Encoding.valueOf(page.getEncoding().name()),
        page.isIs_compressed() && levels < bytes.length
            ? unpack(bytes, levels, header)
            : BytesInput.from(bytes, levels, bytes.length - levels),
        null);
  }

  private byte[] stored(PageHeader header) throws IOException {
    if (Math.max(header.getCompressed_page_size(), header.getUncompressed_page_size())
        > ParquetInput.MAX_PART_BYTES) {
      throw new IOException(
          "it is damaged, or has a page of more than 256 MiB, which is the limit");
    }
    byte[] bytes = in.readNBytes(header.getCompressed_page_size());
    if (header.isSetCrc()) {
      CRC32 sum = new CRC32();
      sum.update(bytes);
      if ((int) sum.getValue() != header.getCrc()) {
        throw ParquetInput.damaged();
      }
    }
    return bytes;
  }

  private BytesInput unpack(byte[] page, int from, PageHeader header) throws IOException {
    byte[] packed = from == 0 ? page : Arrays.copyOfRange(page, from, page.length);
    int size = header.getUncompressed_page_size() - from;
    return BytesInput.from(
        switch (chunk.getCodec()) {
          case UNCOMPRESSED -> packed;
          case ZSTD -> Zstd.decompress(packed, size);
          case SNAPPY -> unsnappy(packed, size);
          case GZIP -> gunzip(packed, size);
          case LZ4_RAW -> LZ4Factory.safeInstance().safeDecompressor().decompress(packed, size);
          default ->
              throw new IOException(
                  "it is compressed with "
                      + chunk.getCodec()
                      + ". Write it with snappy, gzip or zstd");
        });
  }

  private static byte[] unsnappy(byte[] packed, int size) throws IOException {
    if (!Snappy.isValidCompressedBuffer(packed) || Snappy.uncompressedLength(packed) != size) {
      throw ParquetInput.damaged();
    }
    return Snappy.uncompress(packed);
  }

  private static byte[] gunzip(byte[] packed, int size) throws IOException {
    try (InputStream gzip = new GZIPInputStream(new ByteArrayInputStream(packed))) {
      byte[] page = gzip.readNBytes(size);
      // Reading on reaches the checksum.
      if (gzip.read() >= 0) {
        throw ParquetInput.damaged();
      }
      return page;
    } catch (IOException e) {
      throw new IOException(ParquetInput.damaged().getMessage(), e);
    }
  }

  private static final class Range extends InputStream {
    private final ByteRanges file;
    private final long end;
    private long position;

    Range(ByteRanges file, long start, long end) {
      this.file = file;
      this.end = end;
      position = start;
    }

    @Override
    public int read() throws IOException {
      return position < end ? file.read(position++, 1)[0] & 0xff : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (position == end) {
        return -1;
      }
      int count = (int) Math.min(length, end - position);
      System.arraycopy(file.read(position, count), 0, into, offset, count);
      position += count;
      return count;
    }
  }
}
