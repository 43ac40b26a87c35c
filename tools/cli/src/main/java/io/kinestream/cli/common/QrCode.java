package io.kinestream.cli.common;

import com.google.zxing.WriterException;
import com.google.zxing.qrcode.decoder.ErrorCorrectionLevel;
import com.google.zxing.qrcode.encoder.ByteMatrix;
import com.google.zxing.qrcode.encoder.Encoder;
import io.kinestream.models.InputException;
import java.util.StringJoiner;

/** Draws a QR code in a terminal, two rows of it to a line. */
public final class QrCode {
  private static final int MARGIN = 4;
  private static final String WHITE_ON_BLACK = "\u001b[97;40m";
  private static final String RESET = "\u001b[0m";

  private QrCode() {}

  /**
   * The light parts are drawn, as suits a dark terminal. On a real one, colours make sure of it.
   */
  @SuppressWarnings("SystemConsoleNull") // Where there is always a console, a log gets colours too.
  public static String of(String text) {
    ByteMatrix modules;
    try {
      modules = Encoder.encode(text, ErrorCorrectionLevel.L).getMatrix();
    } catch (WriterException e) {
      throw new InputException("The link is too long for a QR code.", e);
    }
    boolean colours = System.console() != null;
    StringJoiner lines = new StringJoiner("\n");
    for (int y = -MARGIN; y < modules.getHeight() + MARGIN; y += 2) {
      StringBuilder line = new StringBuilder();
      for (int x = -MARGIN; x < modules.getWidth() + MARGIN; x++) {
        line.append("█▄▀ ".charAt(dark(modules, x, y) + 2 * dark(modules, x, y + 1)));
      }
      lines.add(colours ? WHITE_ON_BLACK + line + RESET : line);
    }
    return lines.toString();
  }

  private static int dark(ByteMatrix modules, int x, int y) {
    return x >= 0 && y >= 0 && x < modules.getWidth() && y < modules.getHeight()
        ? modules.get(x, y)
        : 0;
  }
}
