package io.kinestream.cli.networks;

import io.kinestream.cli.common.SafeText;
import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.cli.common.Words;
import io.kinestream.evaluation.plan.Corpus;
import io.kinestream.evaluation.plan.Fold;
import io.kinestream.evaluation.plan.Split;
import io.kinestream.evaluation.windows.FoldWindows;
import io.kinestream.models.InputException;
import io.kinestream.models.methods.imported.SampleWindows;
import io.kinestream.models.recipe.LabelMap;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.train.TrainingSet;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Writes the windows of each fold. */
@Command(
    name = "windows",
    description = "Write labelled windows for each of evaluate's folds, as NumPy files.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Each DIR/fold-N has train.npz and test.npz, with x, y, time_us, subject and session for each window, and labels, channels, units, rate_hz and hop.",
      "",
      "Examples:",
      "  kinestream windows recordings/ --split subjects:03,08 --out windows/",
      "  kinestream windows recordings/ --rate 25 --window 4s --out windows/"
    })
public final class WindowsCommand implements Runnable {
  private static final double USUAL_WINDOW_SECONDS = 2.56;

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "DATA",
      description =
          "Files, folders or zips of labelled recordings. Each is a data set, with subjects of its own.")
  private List<Path> data;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the folds.")
  private Path out;

  @Option(
      names = "--split",
      paramLabel = "SPLIT",
      description = "What is held out, as for evaluate (default: ${DEFAULT-VALUE}).")
  private String split = "kfold:" + Split.DEFAULT_FOLDS;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds the stratified split (default: 1).")
  private long seed = 1;

  @Option(
      names = "--channels",
      split = ",",
      paramLabel = "NAME",
      description = "The channels, in order (default: all of the data's).")
  private List<String> channels = new ArrayList<>();

  @Option(
      names = "--rate",
      paramLabel = "HZ",
      description = "The rate that samples are brought to (default: the data's commonest).")
  private @Nullable Double rateHz;

  @Mixin private NetworkOptions options;

  @Override
  public void run() {
    Split chosen = Split.parse(split);
    LabelMap map = options.labelMap();
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      Corpus corpus = Corpus.read(options.dataset(data, progress, channels), progress);
      List<Fold> folds = chosen.folds(corpus, seed);
      if (Files.exists(Fold.folder(out, folds.size() + 1))) {
        throw new InputException(
            out
                + " holds the folds of another split, which would be taken for this one's. Name a new folder, or remove this one.");
      }
      List<String> labels =
          corpus.labels().stream()
              .map(map::targetsOf)
              .filter(targets -> targets.size() == 1)
              .map(targets -> targets.get(0))
              .distinct()
              .sorted()
              .toList();
      Schema schema =
          options
              .input(
                  channels.isEmpty() ? corpus.channels() : channels,
                  rateHz == null ? commonestRate(corpus) : rateHz)
              .schema(
                  labels,
                  corpus.entries().stream()
                      .map(entry -> Recording.of(entry.stream(), entry.packets(), entry.labels()))
                      .toList());
      SampleWindows frontEnd =
          options.frontEnd(
              schema, options.samples(schema).orElse(schema.samplesIn(USUAL_WINDOW_SECONDS)));
      for (Fold fold : folds) {
        Path folder = Fold.folder(out, fold.number());
        FoldWindows.Counts counts = new FoldWindows(frontEnd, map, progress).write(fold, folder);
        progress.close();
        if (counts.training() + counts.test() == 0) {
          throw new InputException(
              "The recordings are too short for one window of " + frontEnd.length() + " samples.");
        }
        say(
            "Wrote "
                + folder
                + ": "
                + Words.count(counts.training(), "window")
                + " to train on, and "
                + Words.count(counts.test(), "window")
                + " of "
                + String.join(", ", Fold.subjects(fold.test()))
                + " to test.");
      }
      say(NetworkOptions.describe(frontEnd));
      if (chosen.leaks()) {
        say("This split leaks: test windows share samples with training windows.");
      }
    }
  }

  private double commonestRate(Corpus corpus) {
    Map<Double, Long> values = new TreeMap<>();
    corpus.entries().stream()
        .flatMap(entry -> entry.packets().stream())
        .filter(packet -> channels.isEmpty() || !Collections.disjoint(channels, packet.channels()))
        .forEach(packet -> values.merge(packet.rateHz(), (long) packet.values().length, Long::sum));
    if (values.isEmpty()) {
      TrainingSet.requireChannels(channels, corpus.channels(), "--channels");
    }
    return Collections.max(values.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  private void say(String line) {
    spec.commandLine().getOut().println(SafeText.visible(line));
  }
}
