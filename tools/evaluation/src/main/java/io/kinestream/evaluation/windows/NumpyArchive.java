package io.kinestream.evaluation.windows;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes arrays one after another as a compressed .npz file, which needs no pickle to be read. */
final class NumpyArchive implements AutoCloseable {
  private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0};
  private static final int HEADER_ALIGNMENT = 64;
  private static final LocalDateTime ENTRY_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

  private final ZipOutputStream zip;
  private final OutputStream out;

  NumpyArchive(Path file) throws IOException {
    zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file), 1 << 16));
    zip.setLevel(Deflater.BEST_SPEED);
    out = new BufferedOutputStream(zip, 1 << 16);
  }

  /** Starts an array of a NumPy type such as {@code <f4}, whose values must follow. */
  void start(String name, String type, long... shape) throws IOException {
    out.flush();
    ZipEntry entry = new ZipEntry(name + ".npy");
    entry.setTimeLocal(ENTRY_TIME);
    zip.putNextEntry(entry);
    String header =
        "{'descr': '"
            + type
            + "', 'fortran_order': False, 'shape': ("
            + Arrays.stream(shape).mapToObj(length -> length + ",").collect(Collectors.joining())
            + ")}";
    header +=
        " "
                .repeat(
                    Math.floorMod(
                        -(MAGIC.length + Short.BYTES + header.length() + 1), HEADER_ALIGNMENT))
            + "\n";
    out.write(MAGIC);
    write(bytes(Short.BYTES).putShort((short) header.length()));
    out.write(header.getBytes(UTF_8));
  }

  void append(float[] values, int from, int count) throws IOException {
    ByteBuffer bytes = bytes(Float.BYTES * count);
    bytes.asFloatBuffer().put(values, from, count);
    write(bytes);
  }

  void put(String name, long[] values) throws IOException {
    start(name, "<i8", values.length);
    for (long value : values) {
      write(bytes(Long.BYTES).putLong(value));
    }
  }

  void put(String name, double value) throws IOException {
    start(name, "<f8");
    write(bytes(Double.BYTES).putDouble(value));
  }

  void put(String name, long value) throws IOException {
    start(name, "<i8");
    write(bytes(Long.BYTES).putLong(value));
  }

  void put(String name, List<String> texts) throws IOException {
    int longest =
        texts.stream().mapToInt(text -> text.codePointCount(0, text.length())).reduce(1, Math::max);
    start(name, "<U" + longest, texts.size());
    for (String text : texts) {
      ByteBuffer bytes = bytes(Integer.BYTES * longest);
      text.codePoints().forEach(bytes::putInt);
      write(bytes);
    }
  }

  private void write(ByteBuffer bytes) throws IOException {
    out.write(bytes.array(), bytes.arrayOffset(), bytes.capacity());
  }

  private static ByteBuffer bytes(int count) {
    return ByteBuffer.allocate(count).order(ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
