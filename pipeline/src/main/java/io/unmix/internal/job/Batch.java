package io.unmix.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import io.unmix.error.BadInputException;
import io.unmix.internal.extraction.ExtractionOptions;
import io.unmix.internal.library.BandSet;
import io.unmix.internal.passes.Progress;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.result.Rerun;
import io.unmix.internal.result.ResultDirectory;
import io.unmix.internal.result.Summary;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.spark.ScenePixels;
import io.unmix.internal.storage.Location;
import io.unmix.internal.survey.Survey;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Several images in one Spark application, each with a result directory of its own. An image that
 * fails is reported and does not stop the others.
 */
public final class Batch {
  private final JobOptions options;
  private final Location output;
  private final Rerun rerun;
  private final Supplier<JavaSparkContext> spark;
  private final Listener listener;
  private final Map<Location, UnmixJob> jobs = new LinkedHashMap<>();
  private final List<Exception> failures = new ArrayList<>();

  /** Hears of each image as it ends. */
  public interface Listener extends Progress {
    /** An image's result is complete. */
    void finished(JsonNode summary, Location directory);

    /** An image has no new result. */
    void failed(Location image, Exception cause);
  }

  private interface Attempt {
    void run() throws IOException;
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

  /** Runs every image, with endmembers of its own or with one set for all; returns the failures. */
  public List<Exception> run(List<Location> images, boolean sharedEndmembers) throws IOException {
    Location success = output.child(ResultDirectory.SUCCESS);
    if (output.isFile()
        || Summary.read(output).isPresent()
        || (success.exists() && success.length() > 0)) {
      throw output.refuse(
          "several images need a directory of their own, and this holds another result or is a file. Choose another --output");
    }
    if (success.exists() && !rerun.overwrite() && !rerun.resume()) {
      throw output.refuse(
          "the output already exists. Choose another --output, add to it with --resume, or replace it with --overwrite");
    }
    images.stream().distinct().forEach(image -> attempt(image, () -> open(image)));
    Map<Location, String> names =
        ResultNames.of(
            images.stream()
                .distinct()
                .filter(image -> jobs.containsKey(image) || !isDuplicate(image))
                .toList());
    success.delete();
    if (sharedEndmembers && options.materials() instanceof Materials.Found found) {
      share(found.options(), names);
    }
    for (Location image : List.copyOf(jobs.keySet())) {
      Location directory = output.child(Objects.requireNonNull(names.get(image)));
      attempt(image, () -> listener.finished(job(image).run(spark, directory, rerun), directory));
    }
    if (failures.isEmpty()) {
      success.write("");
    }
    return failures;
  }

  private UnmixJob job(Location image) {
    return Objects.requireNonNull(jobs.get(image));
  }

  /** A pattern can match both the header and the data of one image. */
  private boolean isDuplicate(Location image) {
    return jobs.values().stream().anyMatch(job -> job.scene().info().files().contains(image));
  }

  private void open(Location image) throws IOException {
    if (!isDuplicate(image)) {
      jobs.put(image, new UnmixJob(image, options, listener));
    }
  }

  private void attempt(Location image, Attempt work) {
    try {
      work.run();
    } catch (IOException | RuntimeException e) {
      fail(image, e);
    }
  }

  private void fail(Location image, Exception cause) {
    jobs.remove(image);
    failures.add(cause);
    listener.failed(image, cause);
  }

  private void share(ExtractionOptions extraction, Map<Location, String> names) throws IOException {
    String all = Fingerprint.of(jobs.values().stream().map(UnmixJob::fingerprint).toList());
    boolean finished = rerun.resume();
    for (Map.Entry<Location, UnmixJob> entry : jobs.entrySet()) {
      entry.getValue().dependOn(all);
      finished &=
          entry
              .getValue()
              .finished(output.child(Objects.requireNonNull(names.get(entry.getKey()))))
              .isPresent();
    }
    if (finished || jobs.isEmpty()) {
      return;
    }
    try (Passes passes = new Passes(spark.get(), new Stages(listener))) {
      Map<Location, Scene> scenes = new LinkedHashMap<>();
      for (Location image : List.copyOf(jobs.keySet())) {
        attempt(
            image, () -> scenes.put(image, surveyed(passes, job(image).scene(), scenes.values())));
      }
      while (!scenes.isEmpty() && !extractAcross(passes, scenes, extraction)) {
        scenes.keySet().retainAll(jobs.keySet());
      }
    }
  }

  private static Scene surveyed(Passes passes, Scene scene, Collection<Scene> earlier) {
    Scene first = earlier.stream().findFirst().orElse(scene);
    if (!BandSet.of(scene).isSensorOf(BandSet.of(first))) {
      throw scene
          .info()
          .file()
          .refuse(
              "its bands differ from those of "
                  + first.info().file().name()
                  + ", so the two cannot share endmembers");
    }
    return passes
        .stages()
        .run("survey", "Reading " + scene.info().file().name(), () -> Survey.of(passes, scene))
        .scene();
  }

  /** Returns false if an image proved damaged on the way, and has been left out. */
  private boolean extractAcross(
      Passes passes, Map<Location, Scene> scenes, ExtractionOptions extraction) {
    int[] bands =
        Arrays.stream(scenes.values().iterator().next().bands())
            .filter(
                band ->
                    scenes.values().stream()
                        .allMatch(scene -> Arrays.binarySearch(scene.bands(), band) >= 0))
            .toArray();
    if (bands.length == 0) {
      throw new BadInputException(
          "the images have no valid band in common, so they cannot share endmembers");
    }
    try {
      Findings findings =
          Findings.extract(
              new ScenePixels(
                  passes, scenes.values().stream().map(scene -> scene.withBands(bands)).toList()),
              extraction,
              options.factorization() != null,
              passes.stages());
      jobs.values().forEach(job -> job.adopt(findings, bands));
      return true;
    } catch (BadInputException e) {
      fail(
          scenes.entrySet().stream()
              .filter(
                  entry ->
                      String.valueOf(e.getMessage())
                          .startsWith(entry.getValue().info().file() + ":"))
              .findFirst()
              .orElseThrow(() -> e)
              .getKey(),
          e);
      return false;
    }
  }
}
