package io.kinestream.cli.common;

import io.kinestream.models.spi.Progress;
import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * Shows progress on standard error: a bar on a terminal, and a line every few seconds elsewhere.
 */
public final class TerminalProgress implements Progress, AutoCloseable {
  private static final long LINE_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final PrintWriter err;

  @SuppressWarnings("SystemConsoleNull") // Java 17 has no other test for a terminal.
  private final boolean interactive = System.console() != null;

  private @Nullable ProgressBar bar;
  private long lastLineNanos = System.nanoTime();

  public TerminalProgress(PrintWriter err) {
    this.err = err;
  }

  @Override
  public synchronized void advance(String task, long done, long total) {
    if (interactive) {
      if (bar == null || !bar.getTaskName().equals(task)) {
        close();
        bar =
            new ProgressBarBuilder()
                .setTaskName(task)
                .setStyle(ProgressBarStyle.ASCII)
                .setInitialMax(total)
                .clearDisplayOnFinish()
                .build();
      }
      bar.maxHint(total).stepTo(done);
    } else if (System.nanoTime() - lastLineNanos > LINE_NANOS) {
      lastLineNanos = System.nanoTime();
      err.println(task + ": " + done + " of " + total);
    }
  }

  @Override
  public synchronized void notice(String message) {
    close();
    err.println("Note: " + SafeText.visible(message));
  }

  /** Removes the bar. A later task starts a new one. */
  @Override
  public synchronized void close() {
    if (bar != null) {
      bar.close();
      bar = null;
    }
  }
}
