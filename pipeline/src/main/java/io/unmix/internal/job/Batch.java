package io.unmix.internal.job;

import io.unmix.error.BadInputException;
import io.unmix.internal.job.BatchImages.Entry;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.recipe.FoundMaterials;
import io.unmix.internal.result.BatchDirectory;
import io.unmix.internal.result.Destination;
import io.unmix.internal.result.Marker;
import io.unmix.internal.result.Rerun;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.spark.ScenePixels;
import io.unmix.internal.spark.SceneSurvey;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.outcome.FoundEndmembers;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.storage.BadFileException;
import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Location;
import io.unmix.internal.summary.Summary;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FSError;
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

  private final List<Ending> endings = Collections.synchronizedList(new ArrayList<>());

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

  private interface Step {
    Entry apply(Entry entry) throws IOException;
  }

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
            .listingOnce(() -> new BatchImages(options, listener, this::attempt).open(patterns));
    Inputs needed =
        Inputs.union(
            Streams.joined(
                List.of(given), opened.stream().map(entry -> entry.job().files()).toList()));
    try (BatchDirectory batch = BatchDirectory.claim(output, rerun, needed)) {
      EarlierResults earlier = new EarlierResults(batch.entries(), options);
      List<Entry> placed = placed(opened, earlier);
      Optional<Marker> marked = batch.unmark();
      List<Entry> ready =
          options.settings.get(ExtractionOptions.SHARED_ENDMEMBERS)
              ? sharing(options.recipe.search().orElseThrow(), placed)
              : placed;
      List<Location> finished =
          runAll(
              ready,
              concurrency,
              entry ->
                  runOne(
                      entry, new Destination(directory(entry), rerun, needed, Optional.of(batch))));
      return conclude(batch, earlier, finished, marked);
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
    return each(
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

  /** Writes the table, the page and the marker. Under --resume, they cover earlier results too. */
  private Outcome conclude(
      BatchDirectory batch,
      EarlierResults earlier,
      List<Location> finished,
      Optional<Marker> marked)
      throws IOException {
    List<Ending> failed = sorted().stream().filter(ending -> ending.failure.isPresent()).toList();
    if (finished.isEmpty()) {
      // If every image was refused, nothing has changed, and neither does the marker.
      if (marked.isPresent()
          && failed.stream()
              .allMatch(ending -> ending.failure.orElseThrow() instanceof BadInputException)) {
        batch.mark(marked.get());
      }
      return new Outcome(sorted(), 0);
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
    return new Outcome(sorted(), rejected);
  }

  private List<Ending> sorted() {
    return endings.stream()
        .sorted(
            Comparator.comparing((Ending ending) -> ending.image.toString())
                .thenComparing(Ending::step))
        .toList();
  }

  /** Returns the directories of the images that finish. */
  private List<Location> runAll(List<Entry> entries, int concurrency, Step work)
      throws InterruptedIOException {
    List<Location> finished = new ArrayList<>();
    ExecutorService pool = Executors.newFixedThreadPool(concurrency);
    try {
      for (Future<Optional<Entry>> image :
          pool.invokeAll(
              entries.stream()
                  .<Callable<Optional<Entry>>>map(
                      entry -> () -> attempt(entry.image(), entry.step(), () -> work.apply(entry)))
                  .toList())) {
        image.get().ifPresent(entry -> finished.add(directory(entry)));
      }
      return finished;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the batch was interrupted");
    } catch (ExecutionException e) {
      throw new IllegalStateException(e.getCause());
    } finally {
      pool.shutdownNow();
    }
  }

  private Entry runOne(Entry entry, Destination destination) throws IOException {
    UnmixJob job =
        new UnmixJob(
            entry.job().input(), entry.job().files(), options, listener.about(entry.name()));
    Summary summary = Resumption.update(job, spark, destination);
    endings.add(new Ending(entry.image(), entry.step(), Optional.of(summary), Optional.empty()));
    listener.finished(summary, destination.directory());
    return entry;
  }

  /** The images that come through a step. */
  private List<Entry> each(List<Entry> entries, Step step) {
    return entries.stream()
        .flatMap(entry -> attempt(entry.image(), entry.step(), () -> step.apply(entry)).stream())
        .toList();
  }

  private <T> Optional<T> attempt(Location image, int step, Inputs.Work<T> work) {
    try {
      return Optional.of(work.run());
    } catch (IOException | RuntimeException e) {
      fail(image, step, e);
    } catch (OutOfMemoryError | FSError e) {
      fail(image, step, new IllegalStateException(e));
    }
    return Optional.empty();
  }

  private void fail(Location image, int step, Exception cause) {
    endings.add(new Ending(image, step, Optional.empty(), Optional.of(cause)));
    listener.failed(image, cause);
  }

  private List<Entry> sharing(FoundMaterials search, List<Entry> entries) throws IOException {
    List<Entry> linked =
        dependingOn(
            entries,
            Fingerprint.of(
                entries.stream().map(entry -> entry.job().input().fingerprint()).toList()));
    boolean finished = rerun.resume();
    for (Entry entry : linked) {
      finished &= entry.job().input().finishedIn(directory(entry), rerun.acceptance()).isPresent();
    }
    if (finished || linked.isEmpty()) {
      return linked;
    }
    List<BandSet> sensors = linked.stream().map(entry -> entry.scene().bandSet()).toList();
    BandSet usual =
        Collections.max(
            sensors,
            Comparator.comparingLong(
                sensor -> sensors.stream().filter(sensor::isSensorOf).count()));
    try (Passes passes = new Passes(spark.get(), new Stages(listener))) {
      List<Entry> shared =
          searchAcross(passes, each(linked, entry -> surveyed(passes, entry, usual)), search);
      // Without some of the images, these endmembers are not those that all would give.
      return shared.size() == linked.size()
          ? shared
          : dependingOn(
              shared,
              shared.stream()
                  .map(entry -> entry.image().toString())
                  .collect(Collectors.joining("\n")));
    }
  }

  private static List<Entry> dependingOn(List<Entry> entries, String others) {
    return entries.stream()
        .map(entry -> entry.with(entry.job().input().dependingOn(others)))
        .toList();
  }

  private static Entry surveyed(Passes passes, Entry entry, BandSet usual) {
    if (!entry.scene().bandSet().isSensorOf(usual)) {
      throw entry
          .scene()
          .info()
          .file()
          .refuse(
              "its bands differ from those of "
                  + usual.owner()
                  + ", so the two cannot share endmembers");
    }
    return entry.with(
        entry
            .job()
            .input()
            .on(SceneSurvey.sceneOf(SceneSurvey.run(passes, entry.scene())), List.of()));
  }

  /**
   * An image that changes or proves damaged on the way is left out, and the search starts again.
   */
  private List<Entry> searchAcross(Passes passes, List<Entry> entries, FoundMaterials search) {
    if (entries.isEmpty()) {
      return entries;
    }
    List<Scene> scenes = entries.stream().map(Entry::scene).toList();
    int[] bands =
        Arrays.stream(scenes.get(0).bands())
            .filter(
                band ->
                    scenes.stream()
                        .allMatch(scene -> Arrays.binarySearch(scene.bands(), band) >= 0))
            .toArray();
    if (bands.length == 0) {
      throw new BadInputException(
          "the images have no valid band in common, so they cannot share endmembers");
    }
    FoundEndmembers found;
    try {
      found = search.find(new ScenePixels(passes, scenes).on(bands), passes.stages());
    } catch (RuntimeException e) {
      List<Entry> sound = new ArrayList<>(unchanged(entries));
      if (sound.size() == entries.size()) {
        Entry damaged =
            entries.stream()
                .filter(
                    entry ->
                        e instanceof BadFileException bad
                            && bad.blames(entry.scene().info().file()))
                .findFirst()
                .orElseThrow(() -> e);
        fail(damaged.image(), damaged.step(), e);
        sound.removeIf(entry -> entry.name().equals(damaged.name()));
      }
      return searchAcross(passes, sound, search);
    }
    List<Entry> steady = unchanged(entries);
    return steady.size() < entries.size()
        ? searchAcross(passes, steady, search)
        : entries.stream()
            .map(entry -> entry.with(entry.job().input().on(bands).using(found)))
            .toList();
  }

  private List<Entry> unchanged(List<Entry> entries) {
    return each(
        entries,
        entry -> {
          entry.job().files().checkSound();
          return entry;
        });
  }
}
