package io.kinestream.cli.research;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.cli.common.DataOptions;
import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.evaluation.gait.EventCounts;
import io.kinestream.evaluation.gait.PhaseScore;
import io.kinestream.evaluation.samples.AlignedData;
import io.kinestream.models.InputException;
import io.kinestream.models.methods.intent.gait.GaitDetector;
import io.kinestream.models.methods.intent.gait.Shanks;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
      "  kinestream gait walking/ --phases stance,swing"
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
      names = "--phases",
      split = ",",
      paramLabel = "LABEL",
      description =
          "Scores the right leg's events against labels of its gait phases. Name the phase that starts at heel contact, then the swing.")
  private List<String> phases = new ArrayList<>();

  @Mixin private DataOptions dataOptions;

  @Override
  public void run() {
    if (list && !phases.isEmpty()) {
      throw new InputException("--list prints only events, so leave out --phases.");
    }
    AlignedData aligned;
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      aligned = AlignedData.of(dataOptions.open(data, progress), progress);
    }
    Schema schema = aligned.schema();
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
    PhaseScore score = phases.isEmpty() ? null : new PhaseScore(phases, schema.labels());
    for (Segment segment : aligned.segments()) {
      List<GaitDetector.Detection> found = detector.detect(segment.frames());
      counts.add(segment, found);
      if (score != null) {
        score.add(segment, found);
      }
      if (list) {
        found.forEach(detection -> out.println(json(segment, shanks, detection)));
      }
    }
    if (!list) {
      out.println(
          shanks.sided()
              ? "Right shank: "
                  + name(schema, shanks.right())
                  + ". Left shank: "
                  + name(schema, shanks.left())
                  + "."
              : "Taken for a shank, of an unknown side: " + name(schema, shanks.right()) + ".");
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

  private static ObjectNode json(Segment segment, Shanks shanks, GaitDetector.Detection detection) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("subject", segment.stream().subject())
        .put("session", segment.stream().session())
        .put("event", detection.event().event())
        .put("side", shanks.side(detection.event()))
        .put("event_us", detection.event().timeMicros())
        .put("time_us", segment.frames().timesMicros()[detection.row()]);
  }
}
