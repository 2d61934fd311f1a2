package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.result.Destination;
import io.unmix.internal.result.Rerun;
import io.unmix.internal.result.ResultDirectory;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.storage.Location;
import io.unmix.internal.summary.Summary;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;

/** Wraps a job in what a scheduler needs: a claim on the output, and no work done twice. */
public final class Resumption {
  private Resumption() {}

  /** Brings the output up to date, starting Spark only if there is work. */
  public static Summary update(
      UnmixJob job, Supplier<JavaSparkContext> spark, Destination destination) throws IOException {
    Location output = destination.directory();
    Rerun rerun = destination.rerun();
    Optional<StoredResult> finished =
        rerun.resume() ? job.input().finishedIn(output, rerun.acceptance()) : Optional.empty();
    if (finished.isPresent()) {
      job.listener()
          .notice(
              Notice.note(
                  "up-to-date",
                  output
                      + " is complete for this input and these options, so there is nothing to do."));
      return finished.get().summary();
    }
    try (ResultDirectory result =
        ResultDirectory.claim(destination, job.options().files(), job.provenance())) {
      try {
        return job.run(spark.get(), result);
      } catch (IOException | RuntimeException e) {
        result.explain(e);
        if (e instanceof BadInputException) {
          result.forgetProgress();
        }
        throw e;
      }
    }
  }
}
