package io.unmix.cli;

import io.unmix.internal.recipe.Rehearsal;
import org.apache.spark.deploy.SparkSubmit;

/**
 * What scripts/unmix starts for a job: SparkSubmit, and the {@link Rehearsal} on a core that it
 * leaves idle.
 */
final class Launch {
  private Launch() {}

  /** Takes the arguments of SparkSubmit. */
  public static void main(String[] args) {
    Rehearsal.start();
    SparkSubmit.main(args);
  }
}
