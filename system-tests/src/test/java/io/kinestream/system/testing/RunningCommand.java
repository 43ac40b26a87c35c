package io.kinestream.system.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A command that runs until Ctrl-C, on a thread of the test's process. */
public final class RunningCommand implements AutoCloseable {
  private final StringWriter printed = new StringWriter();
  private final FutureTask<Integer> status;
  private final Thread thread;

  /** Returns once the command has printed Ready. */
  public RunningCommand(Object... arguments) throws InterruptedException {
    PrintWriter out = new PrintWriter(printed, true);
    String[] words = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    status = new FutureTask<>(() -> Main.commandLine().setOut(out).setErr(out).execute(words));
    thread = new Thread(status, "kinestream " + words[0]);
    thread.start();
    while (output().lines().noneMatch(line -> line.startsWith("Ready"))) {
      assertThat(status.isDone()).as(this::output).isFalse();
      Thread.sleep(50);
    }
  }

  /** Standard output and standard error so far. */
  public String output() {
    return printed.toString();
  }

  /** The group of a pattern's first match in the output. */
  public String find(String pattern) {
    Matcher matcher = Pattern.compile(pattern).matcher(output());
    assertThat(matcher.find()).as("%s in %s", pattern, output()).isTrue();
    return matcher.group(1);
  }

  /** Stops it as Ctrl-C would. It must then succeed. */
  @Override
  public void close() throws InterruptedException, ExecutionException {
    thread.interrupt();
    assertThat(status.get()).as(this::output).isZero();
  }
}
