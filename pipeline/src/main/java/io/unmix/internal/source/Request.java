package io.unmix.internal.source;

import io.unmix.error.BadInputException;
import io.unmix.internal.job.Images;
import io.unmix.internal.job.InputOptions;
import io.unmix.internal.job.SceneOptions;
import io.unmix.internal.json.Json;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.spark.SceneSurvey;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.Storage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The paths and options of a reader. The options are those with which the commands read an image.
 */
record Request(CaseInsensitiveStringMap options) {
  private static final Logger LOG = LoggerFactory.getLogger(ImageSource.class);
  private static final Progress NOTICES = notice -> LOG.warn(notice.text());

  /** The paths, and the properties that a catalogue keeps for a table. */
  private static final String SPARKS_OWN =
      "paths?|owner|provider|location|comment|external|is_managed_location|collation";

  /** The scenes, on the bands that a command would use. */
  List<Scene> open() {
    JavaSparkContext spark =
        JavaSparkContext.fromSparkContext(SparkSession.active().sparkContext());
    Configuration hadoop = SparkSession.active().sessionState().newHadoopConf();
    Settings settings = Settings.NONE;
    for (Map.Entry<String, String> option : options.asCaseSensitiveMap().entrySet()) {
      String name = option.getKey().toLowerCase(Locale.ROOT);
      if (name.contains(".")) {
        hadoop.set(option.getKey(), option.getValue());
      } else if (!name.matches(SPARKS_OWN)) {
        String spelled =
            InputOptions.GROUP.options().stream()
                .map(Option::name)
                .filter(name.replaceAll("[_-]", "")::equalsIgnoreCase)
                .findFirst()
                .orElse(name);
        settings = settings.withNamed(InputOptions.GROUP.options(), spelled, option.getValue());
      }
    }
    Storage storage = new Storage(hadoop);
    SceneOptions reading = InputOptions.scene(settings, storage);
    List<Scene> scenes = new ArrayList<>(storage.listingOnce(() -> scenes(reading, storage)));
    try (Passes passes = new Passes(spark, new Stages(NOTICES))) {
      scenes.replaceAll(scene -> SceneSurvey.sceneOf(SceneSurvey.run(passes, scene)));
    }
    scenes.forEach(scene -> requireSameBands(scene, scenes.get(0)));
    return scenes;
  }

  private List<Scene> scenes(SceneOptions reading, Storage storage) {
    try {
      List<Location> paths = paths().stream().map(storage::resolve).toList();
      if (reading.stack()) {
        return List.of(reading.open(paths, 0, NOTICES::notice));
      }
      // A pattern can match both the header and the data of one image.
      Set<Location> seen = new HashSet<>();
      List<Scene> scenes = new ArrayList<>();
      for (Location path : paths) {
        List<Location> images = Images.at(path);
        for (Location image : images.stream().map(Images.wholes(images)).distinct().toList()) {
          if (!seen.contains(image)) {
            Scene scene = reading.open(image, 0, NOTICES::notice);
            if (!seen.contains(scene.info().file())) {
              scenes.add(scene);
            }
            seen.addAll(scene.info().files());
          }
        }
      }
      return scenes;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private List<String> paths() throws IOException {
    List<String> paths =
        new ArrayList<>(
            List.of(Json.reader().readValue(options.getOrDefault("paths", "[]"), String[].class)));
    Optional.ofNullable(options.get("path")).ifPresent(paths::add);
    if (paths.isEmpty()) {
      throw new BadInputException("the data source needs an image, as in load(\"scene.hdr\")");
    }
    return paths;
  }

  private static void requireSameBands(Scene scene, Scene first) {
    if (!Arrays.equals(scene.bands(), first.bands())
        || !scene.bandSet().isSensorOf(first.bandSet())) {
      throw scene
          .info()
          .file()
          .refuse(
              "its usable bands differ from those of "
                  + first.info().file().name()
                  + ". Load the two apart, or name the bands that they share with the option 'bands'");
    }
  }
}
