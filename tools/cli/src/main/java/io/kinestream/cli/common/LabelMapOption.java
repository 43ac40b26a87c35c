package io.kinestream.cli.common;

import io.kinestream.models.recipe.LabelMap;
import io.kinestream.models.recipe.LabelMapText;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The option that renames, merges and drops the labels of recordings. */
public final class LabelMapOption {
  @Option(
      names = "--label-map",
      paramLabel = "MAP|FILE",
      description =
          "Renames the data's labels, before the recipe's own map: 'jogging=running,stairs=up|down,unsure=', where | means one of these and nothing drops the label; or a YAML file. May be repeated.")
  private List<String> maps = new ArrayList<>();

  public LabelMap map() {
    return LabelMapText.read(maps);
  }
}
