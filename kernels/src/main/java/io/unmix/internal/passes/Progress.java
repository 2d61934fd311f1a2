package io.unmix.internal.passes;

/** Receives what a user would want to know while a job runs. */
public interface Progress {
  /** Ignores everything. */
  Progress SILENT = text -> {};

  /** Something was assumed, left out or looks wrong. */
  void notice(String text);

  /** A stage has started. */
  default void stage(String description) {}

  /** A long stage has finished some of its units of work. */
  default void advance(int done, int total, String unit) {}
}
