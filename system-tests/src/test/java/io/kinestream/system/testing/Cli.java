package io.kinestream.system.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** The outcome of running the kinestream command inside the test's process. */
public record Cli(int status, String out, String err) {
  public static Cli run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.commandLine()
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true))
            .execute(Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
    return new Cli(status, out.toString(), err.toString());
  }

  /** Runs a command that must succeed. */
  public static Cli ok(Object... arguments) {
    Cli outcome = run(arguments);
    assertThat(outcome.status).as(outcome.err).isZero();
    return outcome;
  }

  /** Runs a command that must refuse its input, and returns the message. */
  public static String refusal(Object... arguments) {
    Cli outcome = run(arguments);
    assertThat(outcome.status).as(outcome.err).isEqualTo(2);
    assertThat(outcome.err).doesNotContain("\tat ");
    return outcome.err;
  }
}
