package io.kinestream.system.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.cli.Main;
import io.kinestream.system.testing.Cli;
import java.util.List;
import org.junit.jupiter.api.Test;

class HelpTest {
  @Test
  void listsEveryCommandOnceUnderItsGroup() {
    String help = Cli.ok("--help").out();

    assertThat(help)
        .containsSubsequence(
            "Start:",
            "  demo ",
            "Models and data:",
            "  train ",
            "Streams:",
            "  run ",
            "Results:",
            "  tail ",
            "Research",
            "  bayes ",
            "Rigs",
            "  soak ");
    assertThat(Main.commandLine().getSubcommands().keySet())
        .isNotEmpty()
        .allSatisfy(name -> assertThat(help).containsOnlyOnce("\n  " + name + "  "));
  }

  @Test
  void everyExampleParses() {
    List<String> examples =
        Cli.ok("--help")
            .out()
            .lines()
            .map(String::strip)
            .filter(line -> line.startsWith("$ "))
            .toList();

    assertThat(examples)
        .hasSizeGreaterThanOrEqualTo(6)
        .allSatisfy(
            example -> {
              String[] words = example.substring("$ kinestream ".length()).split(" ");
              assertThat(Main.commandLine().parseArgs(words).hasSubcommand()).isTrue();
            });
  }

  @Test
  void commandsWithSubcommandsListTheirOwn() {
    assertThat(Cli.ok("units", "--help").out()).contains("dictionary").doesNotContain("Streams:");
  }
}
