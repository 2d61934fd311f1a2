package io.unmix.internal.passes;

/** Receives what a user would want to know while a job runs. */
public interface Progress {
  /** Ignores everything. */
  Progress SILENT = text -> {};

  /** How a notice starts if it asks the user to check or change something. */
  String WARNING = "Warning: ";

  /** Such a notice. */
  static String warning(String text) {
    return WARNING + text;
  }

  /** Something was assumed, left out or looks wrong. */
  void notice(String text);

  /** A stage has started. */
  default void stage(String description) {}

  /** A long stage has finished some of its units of work. */
  default void advance(int done, int total, String unit) {}
}
