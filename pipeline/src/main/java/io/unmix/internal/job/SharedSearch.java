package io.unmix.internal.job;

import io.unmix.error.BadInputException;
import io.unmix.internal.job.BatchImages.Entry;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.spark.ScenePixels;
import io.unmix.internal.spark.SceneSurvey;
import io.unmix.internal.stage.outcome.FoundEndmembers;
import io.unmix.internal.storage.BadFileException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds one set of endmembers, or learns one model, across the images of a batch. */
record SharedSearch(JobOptions options, BatchAttempts attempts) {
  /** The images with fingerprints that cover all of them, since each shapes the others' results. */
  static List<Entry> linked(List<Entry> entries) {
    return dependingOn(
        entries,
        Fingerprint.of(entries.stream().map(entry -> entry.image().fingerprint()).toList()));
  }

  /** Those of some linked images that could take part, each with the endmembers. */
  List<Entry> run(Passes passes, List<Entry> linked) {
    List<BandSet> sensors = linked.stream().map(entry -> entry.scene().bandSet()).toList();
    BandSet usual =
        Collections.max(
            sensors,
            Comparator.comparingLong(
                sensor -> sensors.stream().filter(sensor::isSensorOf).count()));
    List<Entry> shared =
        across(passes, attempts.each(linked, entry -> surveyed(passes, entry, usual)));
    // Without some of the images, these endmembers are not those that all would give.
    return shared.size() == linked.size()
        ? shared
        : dependingOn(
            shared,
            shared.stream()
                .map(entry -> entry.path().toString())
                .collect(Collectors.joining("\n")));
  }

  private static List<Entry> dependingOn(List<Entry> entries, String others) {
    return entries.stream().map(entry -> entry.with(entry.image().dependingOn(others))).toList();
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
                  + ", so the two cannot share endmembers or a model");
    }
    Scene surveyed = SceneSurvey.sceneOf(SceneSurvey.run(passes, entry.scene()));
    return entry.with(entry.image().sharing(surveyed, Optional.empty()));
  }

  /**
   * An image that changes or proves damaged on the way is left out, and the search starts again.
   */
  private List<Entry> across(Passes passes, List<Entry> entries) {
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
          "the images have no valid band in common, so they cannot share endmembers or a model");
    }
    List<Entry> narrowed =
        entries.stream()
            .map(
                entry ->
                    entry.with(
                        entry.image().sharing(entry.scene().withBands(bands), Optional.empty())))
            .toList();
    List<Entry> found;
    try {
      found = find(new ScenePixels(passes, scenes).on(bands), narrowed);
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
        attempts.fail(damaged.path(), damaged.step(), e);
        sound.removeIf(entry -> entry.name().equals(damaged.name()));
      }
      return across(passes, sound);
    }
    List<Entry> steady = unchanged(entries);
    return steady.size() < entries.size() ? across(passes, steady) : found;
  }

  private List<Entry> find(ScenePixels pixels, List<Entry> entries) {
    if (options.training.isPresent()) {
      Survey survey = Survey.of(pixels).orElseThrow();
      List<Training.Trained> trained =
          options.training.get().run(survey, entries.stream().map(Entry::image).toList());
      return IntStream.range(0, entries.size())
          .mapToObj(i -> entries.get(i).with(entries.get(i).image().with(trained.get(i))))
          .toList();
    }
    FoundEndmembers found =
        options.task.search().orElseThrow().find(pixels, pixels.passes().stages());
    return entries.stream()
        .map(entry -> entry.with(entry.image().sharing(entry.scene(), Optional.of(found))))
        .toList();
  }

  private List<Entry> unchanged(List<Entry> entries) {
    return attempts.each(
        entries,
        entry -> {
          entry.image().files().checkSound();
          return entry;
        });
  }
}
