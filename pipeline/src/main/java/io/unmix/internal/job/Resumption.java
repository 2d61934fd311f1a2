package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.result.Destination;
import io.unmix.internal.result.Provenance;
import io.unmix.internal.result.Rerun;
import io.unmix.internal.result.ResultDirectory;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.scene.ImageInfo;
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
    OpenedImage image = job.image();
    Optional<StoredResult> finished = finished(image, output, rerun);
    if (finished.isPresent()) {
      job.listener()
          .notice(
              Notice.note(
                  "up-to-date",
                  output
                      + " is complete for this input and these options, so there is nothing to do."));
      return finished.get().summary();
    }
    ImageInfo info = image.scene().info();
    Provenance provenance =
        new Provenance(
            image.fingerprint(),
            job.options().methodFingerprint(),
            Provenance.identityOf(info.file()),
            info.acquisition().step(),
            image.files());
    try (ResultDirectory result =
        ResultDirectory.claim(destination, job.options().files(), provenance)) {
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

  /** Under --resume, the complete result of this very job, if it is there and was judged alike. */
  static Optional<StoredResult> finished(OpenedImage image, Location output, Rerun rerun)
      throws IOException {
    StoredResult result = rerun.resume() ? StoredResult.completeIn(output).orElse(null) : null;
    return result != null
            && result.fingerprint().equals(image.fingerprint())
            && result.rejected() == rerun.acceptance().rejects(result.summary().verdict())
            && result.mapsAreWhole()
        ? Optional.of(result)
        : Optional.empty();
  }
}
