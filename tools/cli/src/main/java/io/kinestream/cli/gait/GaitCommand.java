package io.kinestream.cli.gait;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.cli.data.DataOptions;
import io.kinestream.models.InputException;
import io.kinestream.models.intent.GaitDetector;
import io.kinestream.models.intent.Shanks;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.train.TrainingSet;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs the gait detector over recordings, and counts, lists or scores its events. */
@Command(
    name = "gait",
    description =
        "Find heel contacts and toe offs, and count them by activity, list them or score them.",
    footer = {
      "",
      "Examples:",
      "  kinestream gait recordings/",
      "  kinestream gait recordings/ --list > events.jsonl",
      "  kinestream gait walking/ --phase phase"
    })
public final class GaitCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DATA", description = "A file, folder or zip of recordings.")
  private Path data;

  @Option(
      names = "--right-shank",
      paramLabel = "CHANNEL",
      description = "The right shank's angular velocity (default: found by its name).")
  private String rightShank = "";

  @Option(
      names = "--left-shank",
      paramLabel = "CHANNEL",
      description = "The left shank's angular velocity (default: found by its name).")
  private String leftShank = "";

  @Option(
      names = "--list",
      description = "Prints each event as a line of JSON, in place of the summary.")
  private boolean list;

  @Option(
      names = "--phase",
      paramLabel = "CHANNEL",
      description =
          "Scores the right leg's events against a channel of its gait phases, in which 0 starts at heel contact and the highest number is the swing.")
  private @Nullable String phase;

  @Mixin private DataOptions dataOptions;

  @Override
  public void run() {
    if (list && phase != null) {
      throw new InputException("--list prints only events, so leave out --phase.");
    }
    AlignedData aligned;
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      aligned = AlignedData.of(dataOptions.open(data, progress), progress);
    }
    Schema schema = aligned.schema();
    if (phase != null) {
      TrainingSet.requireChannels(List.of(phase), schema.channels(), "--phase");
    }
    Shanks shanks =
        Shanks.find(
            schema.channels(),
            aligned.segments(),
            rightShank,
            leftShank,
            "--right-shank and --left-shank");
    GaitDetector detector = new GaitDetector(shanks, schema.rateHz());
    PrintWriter out = spec.commandLine().getOut();
    EventCounts counts = new EventCounts(schema);
    PhaseScore score =
        phase == null ? null : new PhaseScore(schema.channels().indexOf(phase), aligned.segments());
    for (Segment segment : aligned.segments()) {
      List<GaitDetector.Detection> found = detector.detect(segment.frames());
      counts.add(segment, found);
      if (score != null) {
        score.add(segment.frames(), found);
      }
      if (list) {
        found.forEach(detection -> out.println(json(segment, detection)));
      }
    }
    if (!list) {
      out.println(
          "Right shank: "
              + name(schema, shanks.right())
              + ". Left shank: "
              + name(schema, shanks.left())
              + ".");
      counts.print(out);
    }
    if (score != null) {
      score.print(out);
    }
    out.flush();
  }

  private static String name(Schema schema, int column) {
    return column == Shanks.ABSENT ? "none" : schema.channels().get(column);
  }

  private static ObjectNode json(Segment segment, GaitDetector.Detection detection) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("subject", segment.stream().subject())
        .put("session", segment.stream().session())
        .put("event", detection.event().event())
        .put("side", detection.event().side())
        .put("event_us", detection.event().timeMicros())
        .put("time_us", segment.frames().timesMicros()[detection.row()]);
  }
}
