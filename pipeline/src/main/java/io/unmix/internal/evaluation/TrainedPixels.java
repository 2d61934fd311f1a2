package io.unmix.internal.evaluation;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.csv.Records;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.vector.VectorFile;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.storage.Location;
import io.unmix.internal.summary.Summary;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The places that a result's map was trained on, at which its errors are too small. */
record TrainedPixels(
    Location directory, Summary summary, ImageInfo maps, Consumer<Notice> notices) {
  private static final String REMEDY =
      "The map fits those better than the rest of the ground, so its areas would look too certain. --random-sample needs other plots";

  /** Numbers the pixel nearest to a place, in the order of the image. */
  static long key(double line, double sample) {
    // A table holds two decimals, which must not take a centre to another pixel.
    return (Math.round(Math.round(100 * line) / 100.0) << 32)
        + Math.round(Math.round(100 * sample) / 100.0);
  }

  /** Refuses a reference with any plot on such a place. */
  void refuse(VectorFile reference, Set<Long> plots) throws IOException {
    Object spectra = summary.run().options().get("endmembers");
    if ((spectra instanceof Collection<?> several ? several.stream() : Stream.ofNullable(spectra))
        .anyMatch(reference.toString()::equals)) {
      throw reference.file().refuse("the map's spectra were taken at its plots. " + REMEDY);
    }
    // The model of `apply` was trained in another result.
    Location origin =
        summary.run().options().get("model") instanceof String path
            ? directory.storage().resolve(path)
            : directory;
    origin = origin.isFile() ? origin.parent() : origin;
    Location table = origin.child(TrainingFile.PIXELS);
    if (!table.isFile() || StoredResult.completeIn(origin).isEmpty()) {
      if (summary.reports().find(StageReports.TRAINING).isPresent()) {
        notices.accept(
            Notice.warning(
                "training-unknown",
                "The intervals hold only if no plot was trained on. That cannot be checked, since there is no "
                    + table
                    + "."));
      }
      return;
    }
    ImageInfo trained = new Evaluation(origin, notice -> {}).maps().info();
    long shared =
        Records.parse(Text.decode(table.readAll(Limits.CHUNK_BYTES, "a table of pixels"))).stream()
            .skip(1)
            .filter(cells -> cells.length == 2)
            .map(cells -> Arrays.stream(cells).mapToDouble(Records::number).toArray())
            .map(TrainingFile.toGridOf(maps, trained))
            .map(at -> key(at[0], at[1]))
            .distinct()
            .filter(plots::contains)
            .count();
    if (shared > 0) {
      throw reference
          .file()
          .refuse(Text.format("%,d of its plots were trained on. %s", shared, REMEDY));
    }
  }
}
