package io.kinestream.gateway.access;

import io.kinestream.models.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Small text files that only their owner may read. */
final class SecretFiles {
  private SecretFiles() {}

  /** Writes a file whole or not at all. A temporary file is its owner's alone from the start. */
  static void write(Path file, String text) {
    try {
      Path partial =
          Files.createTempFile(
              Files.createDirectories(file.toAbsolutePath().getParent()), "secret", ".tmp");
      Files.writeString(partial, text);
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new InputException(file + " cannot be written: " + e, e);
    }
  }

  static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (NoSuchFileException e) {
      throw new InputException("There is no file " + file + ".", e);
    } catch (IOException e) {
      throw new InputException(file + " cannot be read as text: " + e, e);
    }
  }
}
