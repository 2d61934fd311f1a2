package io.unmix.internal.stage.progress;

import io.unmix.diagnostics.Notice;

/** Receives what a user would want to know while a job runs. */
public interface Progress {
  /** Ignores everything. */
  Progress SILENT = notice -> {};

  /** Something was done that the user did not ask for, or limits the result. */
  void notice(Notice notice);

  /** A stage has started. */
  default void stage(String description) {}

  /** A long stage has finished some of its units of work. */
  default void advance(int done, int total, String unit) {}
}
