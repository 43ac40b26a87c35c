package io.kinestream.cli.research;

import io.kinestream.cli.common.TextTable;
import io.kinestream.models.InputException;
import io.kinestream.models.methods.motionunits.UnitClusters;
import io.kinestream.models.methods.motionunits.UnitModel;
import io.kinestream.models.runtime.Pipeline;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Proposes which units to share. */
@Command(
    name = "cluster",
    description =
        "Propose which units to share, by clustering a model's mixtures. Train the model with scorer.topology=partition, so that it shares none yet.",
    footer = {
      "",
      "Example:",
      "  kinestream units cluster --model partition.model --out proposed.yaml",
      "  kinestream train DATA --recipe motion-units --set scorer.dictionary=proposed.yaml --out shared.model"
    })
final class UnitClustersCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Option(names = "--model", required = true, paramLabel = "MODEL", description = "A model file.")
  private Path model;

  @Option(
      names = "--below",
      paramLabel = "BITS",
      defaultValue = "0.5",
      description =
          "Joins clusters whose Jensen-Shannon divergence is below this, from 0 (equal) to 1 (no overlap) (default: ${DEFAULT-VALUE}).")
  private double limit;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Writes a dictionary that shares the proposed units.")
  private @Nullable Path file;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same model and seed give the same proposal (default: 1).")
  private long seed = 1;

  @Override
  public void run() {
    if (!(limit >= 0 && limit <= 1)) {
      throw new InputException("--below must be from 0 to 1, not " + limit + ".");
    }
    UnitModel units = new UnitModel(Pipeline.load(model).stages());
    UnitClusters clusters = new UnitClusters(units, limit, seed);
    PrintWriter out = spec.commandLine().getOut();
    if (clusters.merges().isEmpty()) {
      out.println(
          "No two units that could be shared diverge by less than "
              + limit
              + " bits. A higher --below joins more.");
    } else {
      TextTable table = new TextTable(2).add("joins", "with", "divergence, bits");
      clusters
          .merges()
          .forEach(
              merge ->
                  table.add(
                      names(merge.left()),
                      names(merge.right()),
                      TextTable.fixed(merge.divergence(), 2)));
      out.println(table);
      out.printf(
          Locale.ROOT,
          "%nThis leaves %d of the model's %d units. Check it with evaluate on subjects that the model has not seen.%n",
          units.units() - clusters.merges().size(),
          units.units());
    }
    if (file != null) {
      clusters.dictionary().write(file);
      out.printf("Wrote %s.%n", file);
    }
  }

  private static String names(List<UnitClusters.Use> cluster) {
    UnitClusters.Use first = cluster.get(0);
    return first.activity()
        + ": "
        + first.unit()
        + (cluster.size() > 1 ? " and " + (cluster.size() - 1) + " more" : "");
  }
}
