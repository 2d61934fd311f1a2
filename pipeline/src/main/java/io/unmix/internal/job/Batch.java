package io.unmix.internal.job;

import io.unmix.error.BadInputException;
import io.unmix.internal.job.BatchImages.Entry;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.result.BatchDirectory;
import io.unmix.internal.result.Destination;
import io.unmix.internal.result.Marker;
import io.unmix.internal.result.Rerun;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Location;
import io.unmix.internal.summary.Summary;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Several images in one Spark application, each with a result directory of its own. An image that
 * fails is reported and does not stop the others. A few run at once, so that the executors work for
 * one while the driver works for another.
 */
public final class Batch {
  /** What the driver may hold for one image: its sample, its preview and a share of the cache. */
  private static final long BYTES_PER_IMAGE = 512 << 20;

  private final JobOptions options;
  private final Location output;
  private final Rerun rerun;
  private final Supplier<JavaSparkContext> spark;
  private final Listener listener;

  private final BatchAttempts attempts;

  /**
   * How one image has ended: with a result, or with the cause of its having none.
   *
   * @param step its place in its file's series, counted from 1; or 0
   */
  public record Ending(
      Location image, int step, Optional<Summary> summary, Optional<Exception> failure) {}

  /** Hears of each image as it ends. */
  public interface Listener extends Progress {
    /** Takes the lines about one image, which other images' lines may come between. */
    Progress about(String name);

    /** An image's result is complete. */
    void finished(Summary summary, Location directory);

    /** An image has no new result. */
    void failed(Location image, Exception cause);
  }

  /**
   * How a batch has ended.
   *
   * @param rejected the rejected results in its table, with those of earlier runs
   */
  public record Outcome(List<Ending> endings, long rejected) {}

  /** Prepares a batch whose results go into subdirectories of {@code output}. */
  public Batch(
      JobOptions options,
      Location output,
      Rerun rerun,
      Supplier<JavaSparkContext> spark,
      Listener listener) {
    this.options = options;
    this.output = output;
    this.rerun = rerun;
    this.spark = spark;
    this.listener = listener;
    attempts = new BatchAttempts(listener);
  }

  /** How many images this JVM's cores and heap can work on at once. */
  public static int concurrency() {
    Runtime runtime = Runtime.getRuntime();
    return (int)
        Math.max(
            1, Math.min(runtime.availableProcessors() + 1L, runtime.maxMemory() / BYTES_PER_IMAGE));
  }

  /**
   * Runs every image, so many at once, with endmembers of its own or with one set for all.
   *
   * @param given the files that were read for the options
   */
  public Outcome run(List<Location> patterns, Inputs given, int concurrency) throws IOException {
    options.settings.refuseIf(
        options.calibration.isPresent(),
        "%s names pixels of one image. Run that one, and apply its result to the others",
        CalibrationTable.CALIBRATION);
    BatchDirectory.check(output, rerun);
    List<Entry> opened =
        output
            .storage()
            .listingOnce(() -> new BatchImages(options, listener, attempts).open(patterns));
    Inputs needed =
        Inputs.union(
            Streams.joined(
                List.of(given), opened.stream().map(entry -> entry.image().files()).toList()));
    try (BatchDirectory batch = BatchDirectory.claim(output, rerun, needed)) {
      EarlierResults earlier = new EarlierResults(batch.entries(), options);
      List<Entry> placed = placed(opened, earlier);
      Optional<Marker> marked = batch.unmark();
      List<Entry> ready =
          options.settings.get(ExtractionOptions.SHARED_ENDMEMBERS) || options.training.isPresent()
              ? sharing(placed)
              : placed;
      List<Entry> finished =
          attempts.each(ready, concurrency, entry -> runOne(entry, needed, batch));
      return conclude(batch, earlier, finished.stream().map(this::directory).toList(), marked);
    }
  }

  /** The images that have a directory to go to, with its name. */
  private List<Entry> placed(List<Entry> opened, EarlierResults earlier) {
    List<EarlierResults.Image> images =
        opened.stream().map(entry -> EarlierResults.Image.of(entry.scene().info())).toList();
    List<String> names = earlier.place(images, opened.stream().map(Entry::name).toList());
    if (rerun.resume() && !rerun.overwrite() && !opened.isEmpty()) {
      earlier.checkMethod(output);
    }
    return attempts.each(
        IntStream.range(0, names.size()).mapToObj(i -> opened.get(i).named(names.get(i))).toList(),
        entry -> {
          if (rerun.resume()) {
            earlier.checkOwner(directory(entry), EarlierResults.Image.of(entry.scene().info()));
          }
          return entry;
        });
  }

  private Location directory(Entry entry) {
    return output.child(entry.name());
  }

  /**
   * The images with one set of endmembers or one model, which is not sought if all results are up
   * to date.
   */
  private List<Entry> sharing(List<Entry> entries) throws IOException {
    List<Entry> linked = SharedSearch.linked(entries);
    for (Entry entry : linked) {
      if (Resumption.finished(entry.image().fingerprint(), directory(entry), rerun).isEmpty()) {
        try (Passes passes = new Passes(spark.get(), new Stages(listener))) {
          return new SharedSearch(options, attempts).run(passes, linked);
        }
      }
    }
    return linked;
  }

  private Entry runOne(Entry entry, Inputs needed, BatchDirectory batch) throws IOException {
    UnmixJob job = new UnmixJob(entry.image(), options, listener.about(entry.name()));
    Destination destination = new Destination(directory(entry), rerun, needed, Optional.of(batch));
    attempts.finish(entry, Resumption.update(job, spark, destination), directory(entry));
    return entry;
  }

  /** Writes the table, the page and the marker. Under --resume, they cover earlier results too. */
  private Outcome conclude(
      BatchDirectory batch,
      EarlierResults earlier,
      List<Location> finished,
      Optional<Marker> marked)
      throws IOException {
    List<Ending> endings = attempts.endings();
    List<Ending> failed = endings.stream().filter(ending -> ending.failure.isPresent()).toList();
    if (finished.isEmpty()) {
      // If every image was refused, nothing has changed, and neither does the marker.
      if (marked.isPresent()
          && failed.stream()
              .allMatch(ending -> ending.failure.orElseThrow() instanceof BadInputException)) {
        batch.mark(marked.get());
      }
      return new Outcome(endings, 0);
    }
    List<Location> others =
        rerun.resume()
            ? earlier.others(failed.stream().map(Ending::image).toList(), listener::notice)
            : List.of();
    long rejected =
        BatchOverview.write(
            batch, output, Streams.joined(finished, others), failed, rerun, listener::notice);
    if (failed.isEmpty()) {
      batch.mark(Marker.of(rejected > 0));
    }
    return new Outcome(endings, rejected);
  }
}
