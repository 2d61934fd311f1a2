package io.unmix.internal.job;

import io.unmix.error.BadInputException;
import io.unmix.internal.bands.BandSet;
import io.unmix.internal.extraction.ExtractionOptions;
import io.unmix.internal.passes.Progress;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.recipe.FoundMaterials;
import io.unmix.internal.reports.FoundEndmembers;
import io.unmix.internal.result.Marker;
import io.unmix.internal.result.Rerun;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.scene.SeveralSteps;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.spark.ScenePixels;
import io.unmix.internal.spark.SceneSurvey;
import io.unmix.internal.storage.BadFileException;
import io.unmix.internal.storage.Location;
import io.unmix.internal.summary.Summary;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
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

  /** An image that has come so far, and where its result goes. */
  private record Entry(Location image, int step, Location directory, JobInput job) {
    Scene scene() {
      return job.scene();
    }

    Entry with(JobInput other) {
      return new Entry(image, step, directory, other);
    }
  }

  private interface Attempt<T> {
    T run() throws IOException;
  }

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

  /** Runs every image, so many at once, with endmembers of its own or with one set for all. */
  public List<Ending> run(List<Location> patterns, int concurrency) throws IOException {
    options.settings.refuseIf(
        options.calibration.isPresent(),
        "%s names pixels of one image. Run that one, and apply its result to the others",
        CalibrationTable.CALIBRATION);
    Optional<Marker> marked = checkOutput();
    List<Entry> opened = output.storage().listingOnce(() -> open(patterns));
    for (String marker : Marker.FILES) {
      output.child(marker).delete();
    }
    List<Entry> ready =
        options.settings.get(ExtractionOptions.SHARED_ENDMEMBERS)
            ? sharing(options.recipe.search().orElseThrow(), opened)
            : opened;
    List<Location> finished = runAll(ready, concurrency);
    if (!finished.isEmpty()) {
      BatchOverview.write(output, finished, sorted(), rerun);
    }
    List<Exception> failures = endings.stream().flatMap(ending -> ending.failure.stream()).toList();
    // If every image was refused, nothing has changed, and neither does the marker.
    boolean untouched =
        failures.size() == endings.size()
            && failures.stream().allMatch(BadInputException.class::isInstance);
    boolean rejected =
        endings.stream()
            .anyMatch(
                ending -> rerun.acceptance().rejects(ending.summary.flatMap(Summary::verdict)));
    Optional<Marker> marker =
        failures.isEmpty() ? Optional.of(Marker.of(rejected)) : marked.filter(earlier -> untouched);
    if (marker.isPresent()) {
      output.child(marker.get().file()).write("");
    }
    return sorted();
  }

  /**
   * Refuses a directory that the batch may not write to. Returns the marker of an earlier batch.
   */
  private Optional<Marker> checkOutput() throws IOException {
    boolean taken = output.isFile() || StoredResult.in(output).isPresent();
    for (String name : Marker.FILES) {
      taken = taken || (output.child(name).exists() && output.child(name).length() > 0);
    }
    if (taken) {
      throw output.refuse(
          "several images need a directory of their own, and this holds another result or is a file. Choose another --output");
    }
    Optional<Marker> marked = Marker.among(output.list());
    if (marked.isPresent() && !rerun.overwrite() && !rerun.resume()) {
      throw output.refuse(
          "the output already exists. Choose another --output, add to it with --resume, or replace it with --overwrite");
    }
    BatchOverview.checkReplaceable(output);
    return marked;
  }

  private List<Ending> sorted() {
    return endings.stream()
        .sorted(
            Comparator.comparing((Ending ending) -> ending.image.toString())
                .thenComparing(Ending::step))
        .toList();
  }

  /** Returns the directories of the images that finish. */
  private List<Location> runAll(List<Entry> entries, int concurrency)
      throws InterruptedIOException {
    List<Location> finished = new ArrayList<>();
    ExecutorService pool = Executors.newFixedThreadPool(concurrency);
    try {
      for (Future<Optional<Entry>> image :
          pool.invokeAll(
              entries.stream()
                  .<Callable<Optional<Entry>>>map(
                      entry -> () -> attempt(entry.image, entry.step, () -> runOne(entry)))
                  .toList())) {
        image.get().ifPresent(entry -> finished.add(entry.directory));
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

  private List<Entry> open(List<Location> patterns) {
    Map<Location, Integer> matched = new LinkedHashMap<>();
    for (Location pattern : patterns) {
      List<Location> matches = attempt(pattern, 0, () -> Images.at(pattern)).orElse(List.of());
      int levels = matches.isEmpty() ? 0 : wildLevels(pattern);
      matches.forEach(image -> matched.putIfAbsent(image, levels));
    }
    Map<Location, Integer> images = new LinkedHashMap<>();
    UnaryOperator<Location> whole = Images.wholes(matched.keySet());
    matched.forEach(
        (file, levels) ->
            images.putIfAbsent(
                whole.apply(file), Images.namesItsDirectory(whole.apply(file)) ? 0 : levels));
    List<Entry> entries = new ArrayList<>();
    // A pattern can match both the header and the data of one image.
    Set<Location> read = new HashSet<>();
    for (Location image : images.keySet()) {
      List<Entry> own =
          read.contains(image)
              ? List.of()
              : attempt(image, 0, () -> entriesOf(image)).orElse(List.of());
      own.forEach(entry -> read.addAll(entry.scene().info().files()));
      entries.addAll(own);
    }
    Set<Location> opened = entries.stream().map(Entry::image).collect(Collectors.toSet());
    images.keySet().removeIf(image -> !opened.contains(image) && read.contains(image));
    Map<Location, String> names = ResultNames.of(images);
    return entries.stream()
        .map(
            entry ->
                new Entry(
                    entry.image,
                    entry.step,
                    output.child(
                        names.get(entry.image)
                            + ResultNames.ofStep(entry.step, entry.scene().info())),
                    entry.job))
        .toList();
  }

  /** One image, or each of a series. Their directories are yet to be named. */
  private List<Entry> entriesOf(Location image) throws IOException {
    try {
      return List.of(entry(image, 0));
    } catch (SeveralSteps series) {
      return IntStream.rangeClosed(1, series.labels().size())
          .boxed()
          .flatMap(step -> attempt(image, step, () -> entry(image, step)).stream())
          .toList();
    }
  }

  private Entry entry(Location image, int step) throws IOException {
    return new Entry(
        image,
        step,
        output,
        JobInput.open(List.of(image), step, options, listener.about(image.name())));
  }

  /** Directories that a wildcard chose tell images apart, whichever of them exist today. */
  private int wildLevels(Location pattern) {
    return attempt(pattern, 0, pattern.parent()::isPattern).orElse(false)
        ? 1 + wildLevels(pattern.parent())
        : 0;
  }

  private Entry runOne(Entry entry) throws IOException {
    String owner = StoredResult.in(entry.directory).map(StoredResult::image).orElse("");
    if (rerun.resume()
        && !owner.isEmpty()
        && !owner.equals(entry.scene().info().file().toString())) {
      throw entry.directory.refuse(
          "holds the result of another image, "
              + owner
              + ". Move it away, or replace it by --overwrite without --resume");
    }
    Summary summary =
        Resumption.update(
            new UnmixJob(entry.job, options, listener.about(entry.directory.name())),
            spark,
            entry.directory,
            rerun);
    endings.add(new Ending(entry.image, entry.step, Optional.of(summary), Optional.empty()));
    listener.finished(summary, entry.directory);
    return entry;
  }

  /** The images that come through a step. */
  private List<Entry> each(List<Entry> entries, Step step) {
    return entries.stream()
        .flatMap(entry -> attempt(entry.image, entry.step, () -> step.apply(entry)).stream())
        .toList();
  }

  private <T> Optional<T> attempt(Location image, int step, Attempt<T> work) {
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
            Fingerprint.of(entries.stream().map(entry -> entry.job.fingerprint()).toList()));
    boolean finished = rerun.resume();
    for (Entry entry : linked) {
      finished &= entry.job.finishedIn(entry.directory, rerun.acceptance()).isPresent();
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
                  .map(entry -> entry.image.toString())
                  .collect(Collectors.joining("\n")));
    }
  }

  private static List<Entry> dependingOn(List<Entry> entries, String others) {
    return entries.stream().map(entry -> entry.with(entry.job.dependingOn(others))).toList();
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
        entry.job.on(SceneSurvey.sceneOf(SceneSurvey.run(passes, entry.scene())), List.of()));
  }

  /** An image that proves damaged on the way is left out, and the search starts again. */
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
    try {
      FoundEndmembers found =
          search.find(new ScenePixels(passes, scenes).on(bands), passes.stages());
      return entries.stream().map(entry -> entry.with(entry.job.on(bands).using(found))).toList();
    } catch (BadFileException e) {
      Entry damaged =
          entries.stream()
              .filter(entry -> e.blames(entry.scene().info().file()))
              .findFirst()
              .orElseThrow(() -> e);
      fail(damaged.image, damaged.step, e);
      return searchAcross(
          passes,
          entries.stream().filter(entry -> !entry.directory.equals(damaged.directory)).toList(),
          search);
    }
  }
}
