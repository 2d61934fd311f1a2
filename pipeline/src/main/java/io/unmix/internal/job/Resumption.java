package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.result.Destination;
import io.unmix.internal.result.Maps;
import io.unmix.internal.result.Provenance;
import io.unmix.internal.result.Rerun;
import io.unmix.internal.result.ResultDirectory;
import io.unmix.internal.result.StacItem;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.storage.Location;
import io.unmix.internal.summary.Summary;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;

/** Wraps a job in what a scheduler needs: a claim on the output, and no work done twice. */
public final class Resumption {
  private Resumption() {}

  /** Brings the output up to date, starting Spark only if there is work. */
  public static Summary update(
      UnmixJob job, Supplier<JavaSparkContext> spark, Destination destination) throws IOException {
    OpenedImage image = job.image();
    ImageInfo info = image.scene().info();
    Provenance provenance =
        new Provenance(
            image.fingerprint(),
            job.options().methodFingerprint(),
            Provenance.identityOf(info.file()),
            info.acquisition().step(),
            image.files());
    List<String> item =
        job.options()
            .maps()
            .map(format -> StacItem.files(format, Maps.grid(info)))
            .orElse(List.of());
    return update(
        destination,
        Streams.joined(job.options().files(), item),
        provenance,
        job.listener(),
        result -> job.run(spark.get(), result));
  }

  /** Stages the files of a result, and commits it. */
  interface Work {
    Summary run(ResultDirectory result) throws IOException;
  }

  static Summary update(
      Destination destination,
      List<String> files,
      Provenance provenance,
      Progress listener,
      Work work)
      throws IOException {
    Location output = destination.directory();
    Optional<StoredResult> finished =
        finished(provenance.fingerprint(), output, destination.rerun());
    if (finished.isPresent()) {
      listener.notice(
          Notice.note(
              "up-to-date",
              output
                  + " is complete for this input and these options, so there is nothing to do."));
      return finished.get().summary();
    }
    try (ResultDirectory result = ResultDirectory.claim(destination, files, provenance)) {
      try {
        return work.run(result);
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
  static Optional<StoredResult> finished(String fingerprint, Location output, Rerun rerun)
      throws IOException {
    StoredResult result = rerun.resume() ? StoredResult.completeIn(output).orElse(null) : null;
    return result != null
            && result.fingerprint().equals(fingerprint)
            && result.rejected() == rerun.acceptance().rejects(result.summary().verdict())
            && result.mapsAreWhole()
        ? Optional.of(result)
        : Optional.empty();
  }
}
