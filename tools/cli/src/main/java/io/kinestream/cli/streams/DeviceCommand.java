package io.kinestream.cli.streams;

import io.kinestream.cli.common.QrCode;
import io.kinestream.cli.common.SafeText;
import io.kinestream.cli.common.TokenOption;
import io.kinestream.gateway.ServingNote;
import io.kinestream.gateway.access.OperatorToken;
import io.kinestream.gateway.access.Tokens;
import io.kinestream.gateway.http.DeviceLinks;
import io.kinestream.gateway.topics.LabelledExport;
import io.kinestream.gateway.topics.Revocations;
import io.kinestream.gateway.topics.TopicWriter;
import io.kinestream.wire.packets.PacketLimits;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Gives devices their tokens, takes them away, and exports what phones recorded. */
@Command(
    name = "device",
    description = "Give a device its token, revoke it, or export the minutes that phones recorded.",
    subcommands = {DeviceCommand.Add.class, DeviceCommand.Revoke.class, DeviceCommand.Export.class},
    footer = {
      "",
      "Examples:",
      "  kinestream device add p01 --state-dir state/",
      "  kinestream device export --state-dir state/ --out minutes/"
    })
public final class DeviceCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    throw new picocli.CommandLine.ParameterException(
        spec.commandLine(), "Name a command: add, revoke or export.");
  }

  /** What the QR code opens. */
  enum App {
    PAGE,
    PHYPHOX,
    NONE
  }

  @Command(
      name = "add",
      description = "Print the token that is good for one subject only, and its links.",
      footer = {"", "Example:", "  kinestream device add p01 --state-dir state/"})
  static final class Add implements Runnable {
    @Spec private CommandSpec spec;
    @Mixin private DeviceOptions options;
    @Mixin private TokenOption tokenOption;

    @Parameters(paramLabel = "SUBJECT", description = "Who wears the device.")
    private String subject;

    @Option(
        names = "--url",
        paramLabel = "URL",
        description = "The gateway's address, for the links (default: the state folder's).")
    private @Nullable String url;

    @Option(
        names = "--qr",
        paramLabel = "APP",
        description = "What the QR code opens: page, phyphox or none (default: page).")
    private App app = App.PAGE;

    @Override
    public void run() {
      PacketLimits.requireSubject(subject);
      OperatorToken operator = options.token(tokenOption);
      String token =
          options.withKafka(
              kafka -> {
                try (Revocations revocations = new Revocations(kafka)) {
                  return new Tokens(operator, revocations::generation).of(subject);
                }
              });
      PrintWriter out = spec.commandLine().getOut();
      out.println("Token: " + token);
      Optional<String> given = Optional.ofNullable(url).map(text -> text.replaceFirst("/+$", ""));
      given
          .or(() -> options.note().map(ServingNote::url))
          .ifPresent(
              base -> {
                DeviceLinks browser = new DeviceLinks(base, token);
                DeviceLinks apps =
                    new DeviceLinks(
                        given.orElseGet(() -> options.note().orElseThrow().plainUrl()), token);
                out.println("Phone page: " + browser.phonePage());
                out.println("Sensor Logger: " + apps.sensorLogger());
                out.println("phyphox: " + apps.phyphoxApp());
                if (app != App.NONE) {
                  out.println(QrCode.of(app == App.PAGE ? browser.phonePage() : apps.phyphoxApp()));
                }
              });
    }
  }

  @Command(
      name = "revoke",
      description = "End a subject's token. \"device add\" then gives a new one.",
      footer = {"", "Example:", "  kinestream device revoke p01 --state-dir state/"})
  static final class Revoke implements Runnable {
    @Spec private CommandSpec spec;
    @Mixin private DeviceOptions options;

    @Parameters(paramLabel = "SUBJECT", description = "Whose token it is.")
    private String subject;

    @Override
    public void run() {
      PacketLimits.requireSubject(subject);
      options.withKafka(
          kafka -> {
            try (TopicWriter writer = new TopicWriter(kafka);
                Revocations revocations = new Revocations(kafka)) {
              return revocations.revoke(subject, writer).thenApply(written -> true).join();
            }
          });
      spec.commandLine().getOut().println("Revoked the token of " + SafeText.lines(subject) + ".");
    }
  }

  @Command(
      name = "export",
      description = "Write the labelled minutes that phones recorded as plain CSV, for train.",
      footer = {
        "",
        "Example:",
        "  kinestream device export --state-dir state/ --out minutes/",
        "  kinestream train minutes/ --from everyday --out mine.model"
      })
  static final class Export implements Runnable {
    @Spec private CommandSpec spec;
    @Mixin private DeviceOptions options;

    @Option(
        names = "--out",
        required = true,
        paramLabel = "DIR",
        description = "A new or empty folder.")
    private Path folder;

    @Option(
        names = "--subjects",
        split = ",",
        paramLabel = "NAME",
        description = "Only these subjects.")
    private Set<String> subjects = new HashSet<>();

    @Override
    public void run() {
      PrintWriter out = spec.commandLine().getOut();
      for (LabelledExport.Total total :
          options.withKafka(kafka -> LabelledExport.write(kafka, subjects, folder))) {
        out.println(SafeText.lines(total.label()) + ": " + Math.round(total.seconds()) + " s");
      }
      out.println("Wrote " + folder + ".");
    }
  }
}
