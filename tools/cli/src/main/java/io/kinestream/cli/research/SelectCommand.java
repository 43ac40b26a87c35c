package io.kinestream.cli.research;

import com.fasterxml.jackson.databind.node.TextNode;
import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.cli.common.TextTable;
import io.kinestream.models.InputException;
import io.kinestream.models.methods.motionunits.MotionUnits;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.train.TrainingSet;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Greedy forward selection of the front end's features. */
@Command(
    name = "select",
    description =
        "Choose features one at a time, each time the one that most raises the accuracy of live decoding on every third subject. Each trial trains a model, so small settings help.",
    footer = {
      "",
      "Example:",
      "  kinestream units select recordings/ --set scorer.gaussians=1 --set scorer.lda=0"
    })
final class SelectCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private TrainingData data;

  @Option(
      names = "--from",
      split = ",",
      paramLabel = "FEATURE",
      description = "The features to choose from (default: all).")
  private List<String> offered = new ArrayList<>();

  @Option(
      names = "--per-channel",
      description = "Choose each feature for one channel at a time, and not for all at once.")
  private boolean perChannel;

  @Option(
      names = "--most",
      paramLabel = "N",
      description = "Stop after N features, if accuracy still rises (default: 20).")
  private int most = 20;

  @Override
  public void run() {
    if (most < 1) {
      throw new InputException("--most must be at least 1, not " + most + ".");
    }
    List<String> kinds = offered.isEmpty() ? MotionUnits.features() : offered;
    Recipe recipe = data.recipe().with(setting(kinds));
    List<String> chosen = new ArrayList<>();
    TextTable table = new TextTable(1).add(List.of("feature added", "accuracy"));
    List<String> heldOut;
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      TrainingSet set = data.read(progress);
      List<String> subjects = TrainingData.subjects(set);
      heldOut =
          IntStream.range(0, subjects.size())
              .filter(i -> i % 3 == 1)
              .mapToObj(subjects::get)
              .toList();
      List<String> left = new ArrayList<>(perChannel ? forEachChannel(kinds, set.schema()) : kinds);
      double reached = -1;
      while (chosen.size() < most && !left.isEmpty()) {
        double[] accuracies = new double[left.size()];
        int best = 0;
        for (int i = 0; i < accuracies.length; i++) {
          Recipe trial =
              recipe.with(setting(Stream.concat(chosen.stream(), Stream.of(left.get(i))).toList()));
          accuracies[i] = accuracy(data.train(set, heldOut, trial), set, heldOut);
          best = accuracies[i] > accuracies[best] ? i : best;
          progress.advance("Choosing feature " + (chosen.size() + 1), i + 1, accuracies.length);
        }
        if (accuracies[best] <= reached) {
          break;
        }
        reached = accuracies[best];
        table.add(List.of(left.get(best), TextTable.fixed(reached, 3)));
        chosen.add(left.remove(best));
      }
    }
    PrintWriter out = spec.commandLine().getOut();
    out.println(table);
    out.printf(
        "%nChosen on %s, so the accuracy is optimistic. The setting:%n%s%n",
        String.join(", ", heldOut), setting(chosen));
  }

  private static List<String> forEachChannel(List<String> kinds, Schema schema) {
    return kinds.stream()
        .flatMap(
            kind ->
                kind.contains(":")
                    ? Stream.of(kind)
                    : schema.channels().stream().map(channel -> kind + ":" + channel))
        .toList();
  }

  private static String setting(List<String> features) {
    return features.stream()
        .map(feature -> feature.matches("\\w+") ? feature : TextNode.valueOf(feature).toString())
        .collect(Collectors.joining(",", "front_end.features=[", "]"));
  }

  private static double accuracy(Pipeline pipeline, TrainingSet set, List<String> heldOut) {
    IntSummaryStatistics right = new IntSummaryStatistics();
    for (Segment segment : set.segments()) {
      if (heldOut.contains(segment.stream().subject())) {
        TrainingData.decode(
            pipeline,
            segment,
            (decision, label) -> right.accept(decision.label() == label ? 1 : 0));
      }
    }
    return right.getAverage();
  }
}
