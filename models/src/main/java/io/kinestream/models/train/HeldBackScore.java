package io.kinestream.models.train;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;

/** The live accuracy of old and new weights on the same held-back samples. */
public final class HeldBackScore {
  /** A gain below this is not worth another model, however certain it is. */
  private static final double MIN_GAIN = 0.005;

  private static final double STANDARD_ERRORS = 2;

  /** Consecutive samples, whose errors go together, and how many of them each model got right. */
  private record Block(int samples, int before, int after) {}

  private final List<Block> blocks = new ArrayList<>();

  HeldBackScore() {}

  void addBlock(int samples, int rightBefore, int rightAfter) {
    blocks.add(new Block(samples, rightBefore, rightAfter));
  }

  public double before() {
    return shareOf(Block::before);
  }

  public double after() {
    return shareOf(Block::after);
  }

  public long samples() {
    return blocks.stream().mapToLong(Block::samples).sum();
  }

  /** The least gain that counts: twice its standard error, with the blocks taken as independent. */
  public double margin() {
    double gain = after() - before();
    double squares =
        blocks.stream()
            .mapToDouble(block -> Math.pow(block.after - block.before - gain * block.samples, 2))
            .sum();
    double error = Math.sqrt(squares * blocks.size() / (blocks.size() - 1)) / samples();
    return Math.max(MIN_GAIN, STANDARD_ERRORS * error);
  }

  public boolean improved() {
    return after() - before() >= margin();
  }

  private double shareOf(ToIntFunction<Block> right) {
    return (double) blocks.stream().mapToLong(right::applyAsInt).sum() / samples();
  }
}
