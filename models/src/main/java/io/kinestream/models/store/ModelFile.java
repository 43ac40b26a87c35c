package io.kinestream.models.store;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.InputException;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.time.LocalDateTime;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Reads and writes a model as a zip of {@code manifest.json}, little-endian float arrays and any
 * imported graph. Equal models give equal bytes.
 */
public final class ModelFile {
  public static final int FORMAT_VERSION = Manifest.VERSION;

  private static final String MANIFEST = "manifest.json";
  private static final int MAX_BYTES = 512 << 20;
  private static final int MAX_MANIFEST_BYTES = 8 << 20;
  private static final int MAX_ENTRIES = 10_000;
  private static final LocalDateTime ENTRY_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

  /** A model with its id: the recipe's name and a digest of the file's content. */
  public record Identified(String id, StoredModel model) {}

  private ModelFile() {}

  public static Identified identify(StoredModel model) {
    return new Identified(id(model, entries(model)), model);
  }

  /** Writes a model. An earlier file is replaced only once the new one is whole. */
  public static void write(StoredModel model, Path file) {
    Path partial = PartialFile.of(file);
    try {
      Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
      try (ZipOutputStream zip =
          new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(partial)))) {
        zip.setLevel(Deflater.BEST_SPEED);
        for (Map.Entry<String, byte[]> content : entries(model).entrySet()) {
          ZipEntry entry = new ZipEntry(content.getKey());
          entry.setTimeLocal(ENTRY_TIME);
          zip.putNextEntry(entry);
          zip.write(content.getValue());
        }
      }
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new InputException("The model cannot be written to " + file + ": " + e, e);
    }
  }

  public static Identified read(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new InputException(ReadyModel.notFound(file.toString()));
    }
    try (InputStream in = Files.newInputStream(file)) {
      return read(in, file.toString());
    } catch (IOException e) {
      throw new InputException("The model " + file + " cannot be read: " + e, e);
    }
  }

  /** Reads a model from a stream, which messages call by the given name. */
  public static Identified read(InputStream in, String name) {
    String refusal = "The model " + name + " cannot be used: ";
    try {
      Map<String, byte[]> entries = unzip(in);
      byte[] manifest = entries.get(MANIFEST);
      if (manifest == null) {
        throw new InputException(
            "it is not a model file, which is a zip that holds " + MANIFEST + ".");
      }
      StoredModel model = Manifest.read(manifest, entries);
      return new Identified(id(model, entries), model);
    } catch (InputException e) {
      throw new InputException(refusal + e.getMessage(), e);
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(refusal + "it is cut short or damaged.", e);
    }
  }

  private static Map<String, byte[]> unzip(InputStream in) throws IOException {
    Map<String, byte[]> entries = new TreeMap<>();
    ZipInputStream zip = new ZipInputStream(new BufferedInputStream(in));
    int room = MAX_BYTES;
    int count = 0;
    for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
      int limit = entry.getName().equals(MANIFEST) ? Math.min(room, MAX_MANIFEST_BYTES) : room;
      byte[] bytes = zip.readNBytes(limit + 1);
      if (bytes.length > limit || ++count > MAX_ENTRIES) {
        throw new InputException(
            "it is past the limits of 512 MiB unpacked, 8 MiB of manifest and 10000 entries.");
      }
      room -= bytes.length;
      entries.put(entry.getName(), bytes);
    }
    return entries;
  }

  private static Map<String, byte[]> entries(StoredModel model) {
    Map<String, byte[]> entries = new TreeMap<>();
    try {
      entries.put(MANIFEST, Manifest.write(model));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Manifest.groups(model)
        .forEach(
            (group, weights) ->
                weights
                    .arrays()
                    .forEach(
                        (name, values) -> {
                          ByteBuffer bytes =
                              ByteBuffer.allocate(values.length * Float.BYTES)
                                  .order(ByteOrder.LITTLE_ENDIAN);
                          bytes.asFloatBuffer().put(values);
                          entries.put(Manifest.entryName(group, name), bytes.array());
                        }));
    Manifest.groups(model)
        .forEach(
            (group, weights) ->
                weights
                    .files()
                    .forEach((name, file) -> entries.put(Manifest.fileName(group, name), file)));
    return entries;
  }

  private static String id(StoredModel model, Map<String, byte[]> entries) {
    MessageDigest digest = DigestUtils.getSha256Digest();
    entries.values().forEach(digest::update);
    return model.recipe().name() + "-" + HexFormat.of().formatHex(digest.digest(), 0, 4);
  }
}
