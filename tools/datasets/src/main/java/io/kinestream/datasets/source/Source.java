package io.kinestream.datasets.source;

import io.kinestream.datasets.names.NameMatching;
import io.kinestream.models.InputException;
import io.kinestream.parquet.ByteRanges;
import io.kinestream.parquet.ParquetText;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.io.input.ProxyInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A file on disk or in a zip.
 *
 * @param entry the name inside the zip, if the file is one
 * @param path the place within the data, starting with the data's own name and divided by slashes
 * @param size in bytes, before any gzip is undone
 * @param sheet the sheet's name, if the file is a workbook
 * @param extensions those that are no part of a recording's name
 */
public record Source(
    Path file,
    @Nullable String entry,
    String path,
    long size,
    @Nullable String sheet,
    Extensions extensions) {
  private static final int MAX_EXPANSION = 200;
  private static final long FREE_EXPANSION_BYTES = 64L << 20;

  public Source(Path file, @Nullable String entry, String path, long size, Extensions extensions) {
    this(file, entry, path, size, null, extensions);
  }

  /** The most that a number of compressed bytes may expand to. */
  public static long expansionLimit(long compressedBytes) {
    return FREE_EXPANSION_BYTES + MAX_EXPANSION * compressedBytes;
  }

  public static String tooCompressed() {
    return "it expands more than "
        + MAX_EXPANSION
        + " times, which is the limit. If it is a recording, unpack it first";
  }

  public String name() {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  public String stem() {
    return extensions.removeFrom(name());
  }

  /** The path within the data. */
  public String place() {
    return path.substring(path.indexOf('/') + 1);
  }

  /** The path within the data, without the extension. */
  public String longName() {
    return extensions.removeFrom(place());
  }

  /** Whether the name ends in a lower-case extension, in any case and gzipped or not. */
  public boolean hasExtension(String extension) {
    String name = name().toLowerCase(Locale.ROOT);
    return name.endsWith("." + extension) || name.endsWith("." + extension + ".gz");
  }

  public String folder() {
    return path.substring(0, Math.max(0, path.lastIndexOf('/')));
  }

  /** How far into the file an offset in its content lies; 0 if the content is packed. */
  public double shareAt(long offset) {
    return gzipped() || isRendered() ? 0 : (double) offset / Math.max(1, size);
  }

  public boolean gzipped() {
    return name().toLowerCase(Locale.ROOT).endsWith(".gz");
  }

  public boolean isParquet() {
    return hasExtension("parquet") || hasExtension("parq") || hasExtension("parquet.gzip");
  }

  /** Whether it is a table of another kind, which {@link #open} gives as CSV. */
  public boolean isRendered() {
    return sheet != null || isParquet();
  }

  /** A Parquet file's bytes. One that is only named after its pages' gzip is read as it is. */
  public ByteRanges ranges() throws IOException {
    try (InputStream in = stored()) {
      if (in.read() == 0x1f) {
        throw new IOException("it is gzipped. Unpack it first");
      }
    }
    if (entry == null) {
      return ByteRanges.of(file);
    }
    return new ByteRanges() {
      @Override
      public long size() {
        return size;
      }

      @Override
      public byte[] read(long offset, int length) throws IOException {
        try (InputStream in = bytes()) {
          in.skipNBytes(offset);
          return in.readNBytes(length);
        }
      }
    };
  }

  /** The text as UTF-8, without a byte-order mark. */
  public InputStream open(@Nullable Charset encoding) throws IOException {
    if (sheet != null) {
      return bounded(Workbooks.text(file, sheet), () -> {});
    }
    if (isParquet()) {
      return new ParquetText(ranges());
    }
    InputStream in = bytes();
    try {
      byte[] head = peek(in);
      Charset charset = encoding == null ? StandardCharsets.UTF_8 : encoding;
      int mark = ByteBuffer.wrap(head).getInt();
      if (mark >>> 8 == 0xefbbbf) {
        in.skipNBytes(3);
        return in;
      } else if (mark == 0xfffe0000 || mark == 0xfeff) {
        charset = Charset.forName("UTF-32");
      } else if (mark >>> 16 == 0xfffe || mark >>> 16 == 0xfeff) {
        charset = StandardCharsets.UTF_16;
      } else if (head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0) {
        charset = StandardCharsets.UTF_16LE;
      } else if (head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0) {
        charset = StandardCharsets.UTF_16BE;
      }
      return charset.equals(StandardCharsets.UTF_8)
          ? in
          : ReaderInputStream.builder()
              .setReader(new InputStreamReader(in, charset.newDecoder()))
              .setCharset(StandardCharsets.UTF_8)
              .get();
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  private static byte[] peek(InputStream in) throws IOException {
    in.mark(4);
    byte[] head = Arrays.copyOf(in.readNBytes(4), 4);
    in.reset();
    return head;
  }

  /** The content, with any gzip undone. */
  public InputStream bytes() throws IOException {
    InputStream in = new BufferedInputStream(stored(), 512);
    try {
      byte[] head = peek(in);
      return head[0] == 0x1f && head[1] == (byte) 0x8b
          ? new BufferedInputStream(bounded(new Gunzipped(in), in), 512)
          : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** Holds what is unpacked from this file to the limit, and closes its owner with it. */
  public InputStream bounded(InputStream unpacked, Closeable owner) throws IOException {
    return new Bounded(unpacked, expansionLimit(Math.min(size, Files.size(file))), owner);
  }

  private InputStream stored() throws IOException {
    if (entry == null) {
      return Files.newInputStream(file);
    }
    ZipFile zip = openZip(file);
    ZipEntry found = zip.getEntry(entry);
    if (found == null) {
      zip.close();
      throw new IOException("it is no longer in the zip");
    }
    return new Verified(new Bounded(zip.getInputStream(found), size, zip), found.getCrc());
  }

  public static ZipFile openZip(Path file) throws IOException {
    try {
      return new ZipFile(file.toFile());
    } catch (ZipException notUtf8) {
      try {
        return new ZipFile(file.toFile(), Charset.forName("IBM437"));
      } catch (ZipException e) {
        throw new IOException(
            "the zip is damaged, encrypted or cut short (" + e.getMessage() + ")", e);
      }
    }
  }

  public InputException unreadable(IOException cause) {
    String reason =
        cause instanceof EOFException
            ? "it is cut short"
            : cause instanceof CharacterCodingException
                ? "it is not in the encoding named or marked"
                : cause instanceof AccessDeniedException
                    ? "permission is denied"
                    : cause instanceof NoSuchFileException
                        ? "it does not exist"
                        : cause.getMessage();
    return new InputException(this + " cannot be read: " + reason + ".", cause);
  }

  @Override
  public String toString() {
    if (sheet != null) {
      return file + ", sheet " + NameMatching.quoted(sheet);
    }
    return entry == null ? file.toString() : file + "/" + entry;
  }

  /** A buffer that is promised more reads on, and would lose what it has if the file is cut. */
  private static final class Gunzipped extends GZIPInputStream {
    Gunzipped(InputStream in) throws IOException {
      super(in, 1 << 14);
    }

    @Override
    public int available() {
      return 0;
    }
  }

  /** Stops at a limit that a zip's directory could lie about, and closes what it came from. */
  private static final class Bounded extends ProxyInputStream {
    private final Closeable owner;
    private long left;

    Bounded(InputStream in, long limit, Closeable owner) {
      super(in);
      this.left = limit;
      this.owner = owner;
    }

    @Override
    protected void afterRead(int count) throws IOException {
      left -= Math.max(0, count);
      if (left < 0) {
        throw new IOException(tooCompressed());
      }
    }

    @Override
    public void close() throws IOException {
      try (owner) {
        super.close();
      }
    }
  }

  /** {@link ZipFile} does not check an entry's checksum. */
  private static final class Verified extends CheckedInputStream {
    private final long expected;

    Verified(InputStream in, long expected) {
      super(in, new CRC32());
      this.expected = expected;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = super.read(into, offset, length);
      if (count < 0 && getChecksum().getValue() != expected) {
        throw new IOException("the zip is damaged");
      }
      return count;
    }
  }
}
