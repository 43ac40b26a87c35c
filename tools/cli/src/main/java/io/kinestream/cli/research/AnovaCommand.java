package io.kinestream.cli.research;

import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.cli.common.TextTable;
import io.kinestream.evaluation.anova.Anova;
import io.kinestream.evaluation.anova.Design;
import io.kinestream.evaluation.anova.ReportedFigures;
import io.kinestream.evaluation.metrics.Figure;
import io.kinestream.evaluation.report.NumberText;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Tests which factors of finished evaluations matter. */
@Command(
    name = "anova",
    description = "Analyse the variance of a figure over evaluations, with Tukey's test.",
    footer = {
      "",
      "The factors are those that vary among recipe, configuration (generic or NAME-mode), split,"
          + " disturbance, sensors, side and the swept settings. The subject is a random factor.",
      "",
      "Examples:",
      "  kinestream anova report/ --figure live_accuracy",
      "  kinestream anova seen/ unseen/ --figure intent_transitional_error",
      "  kinestream anova sides/ --sets --compare sensors,set"
    })
public final class AnovaCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "REPORT",
      description = "Folders that evaluate wrote, for the same subjects.")
  private List<Path> reports;

  @Option(
      names = "--figure",
      paramLabel = "NAME",
      description = "A figure, as metrics.json names it (default: intent_error).")
  private String figure = Figure.INTENT_ERROR.key();

  @Option(
      names = "--compare",
      split = ",",
      paramLabel = "FACTOR",
      description = "Compares the combinations of these factors (default: each factor's levels).")
  private List<String> compared = new ArrayList<>();

  @Option(
      names = "--sets",
      description =
          "Takes the intents of ipsilateral, contralateral and bilateral sensors as the factor set.")
  private boolean sets;

  @Override
  public void run() {
    Design design;
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      design = Design.of(ReportedFigures.read(reports, figure, sets), progress);
    }
    Anova anova = new Anova(design);
    TextTable effects = new TextTable(1).add("effect", "df", "error df", "F", "p");
    for (Anova.Effect effect : anova.effects()) {
      effects.add(
          String.join(" x ", effect.factors()),
          Integer.toString(effect.degrees()),
          Integer.toString(effect.errorDegrees()),
          NumberText.text(effect.f(), 2),
          NumberText.probability(effect.p()));
    }
    TextTable pairs =
        new TextTable(2).add("first", "second", "first mean", "second mean", "p (Tukey)");
    List<List<String>> comparisons =
        compared.isEmpty()
            ? design.fixed().stream().map(factor -> List.of(factor.name())).toList()
            : List.of(compared);
    for (List<String> factors : comparisons) {
      for (Anova.Pair pair : anova.tukey(factors)) {
        pairs.add(
            pair.first(),
            pair.second(),
            NumberText.text(pair.firstMean(), 4),
            NumberText.text(pair.secondMean(), 4),
            NumberText.probability(pair.p()));
      }
    }
    PrintWriter out = spec.commandLine().getOut();
    out.println(
        figure + " of " + design.subjects().size() + " subjects\n\n" + effects + "\n\n" + pairs);
    out.flush();
  }
}
