package io.kinestream.models.spi;

/** Hears how long work is going. */
public interface Progress {
  Progress SILENT = new Progress() {};

  /** Some of a task's steps are done. */
  default void advance(String task, long done, long total) {}

  /** Something that the user should know, as a sentence. */
  default void notice(String message) {}

  /** A point on a learning curve, such as an epoch's loss. */
  default void curve(String name, int step, double value) {}
}
