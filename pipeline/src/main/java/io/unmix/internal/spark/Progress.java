package io.unmix.internal.spark;

/** Receives what a user would want to know while a job runs. */
public interface Progress {
  /** A stage has started. */
  void stage(String description);

  /** A long pass has finished some of its tasks. */
  void advance(int done, int total);

  /** Something was assumed, left out or looks wrong. */
  void notice(String text);
}
