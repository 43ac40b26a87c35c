package io.kinestream.gateway;

import io.kinestream.gateway.access.RegisterFile;
import io.kinestream.models.InputException;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;

/**
 * The file in a state folder that tells {@code kinestream device} where the gateway last served.
 *
 * @param plainUrl the address for apps that refuse our certificate; the same as url if there is
 *     none
 * @param brokers the bootstrap servers that the gateway used
 * @param embedded whether those were the broker whose records are in the same state folder
 * @param keepsToken whether the operator's token was the one in the state folder
 * @param shutsOutApps whether apps have no address but one with a self-signed certificate
 */
public record ServingNote(
    String url,
    String plainUrl,
    String brokers,
    String topicPrefix,
    boolean embedded,
    boolean keepsToken,
    boolean shutsOutApps) {
  private static final String FILE = "serving.properties";

  /** Where a state folder keeps this note, the token and the certificate. */
  public static Path folderIn(Path stateDir) {
    return stateDir.resolve("gateway");
  }

  public static Path tokenFileIn(Path stateDir) {
    return folderIn(stateDir).resolve("token");
  }

  public static RegisterFile devicesIn(Path stateDir) {
    return new RegisterFile(folderIn(stateDir).resolve("devices.jsonl"));
  }

  public static boolean isIn(Path stateDir) {
    return Files.exists(folderIn(stateDir).resolve(FILE));
  }

  public static ServingNote readFrom(Path stateDir) {
    Path file = folderIn(stateDir).resolve(FILE);
    Properties note = new Properties();
    try (Reader in = Files.newBufferedReader(file)) {
      note.load(in);
    } catch (NoSuchFileException e) {
      throw new InputException(
          "No gateway has run with the state folder "
              + stateDir
              + ". Give the --state-dir of \"kinestream serve\".",
          e);
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(file + " cannot be read: " + e, e);
    }
    return new ServingNote(
        note.getProperty("url", ""),
        note.getProperty("plain_url", ""),
        note.getProperty("brokers", ""),
        note.getProperty("topic_prefix", ""),
        Boolean.parseBoolean(note.getProperty("embedded")),
        Boolean.parseBoolean(note.getProperty("keeps_token")),
        Boolean.parseBoolean(note.getProperty("shuts_out_apps")));
  }

  public void writeTo(Path stateDir) {
    Properties note = new Properties();
    note.putAll(
        Map.of(
            "url",
            url,
            "plain_url",
            plainUrl,
            "brokers",
            brokers,
            "topic_prefix",
            topicPrefix,
            "embedded",
            String.valueOf(embedded),
            "keeps_token",
            String.valueOf(keepsToken),
            "shuts_out_apps",
            String.valueOf(shutsOutApps)));
    try (Writer out =
        Files.newBufferedWriter(Files.createDirectories(folderIn(stateDir)).resolve(FILE))) {
      note.store(out, "Where the gateway last served");
    } catch (IOException e) {
      throw new InputException(folderIn(stateDir) + " cannot be written: " + e, e);
    }
  }
}
