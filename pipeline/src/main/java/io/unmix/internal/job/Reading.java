package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.passes.Words;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.storage.Location;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * A scene, and what the user said about its values. A model passes that on to later files that
 * store the same type of number and are as silent about it.
 *
 * @param stated as {@link Model#reading} has it
 */
record Reading(Scene scene, Map<String, String> stated) {
  private static final String TYPE = "type";
  static final List<Option<Double>> PASSED_ON =
      List.of(InputOptions.SCALE, InputOptions.OFFSET, InputOptions.NODATA);

  static Reading of(List<Location> files, int step, JobOptions options, Consumer<Notice> notices) {
    Scene scene = options.scene.at(step).open(files, options.expectedBands(), notices);
    Map<String, String> earlier =
        options.applied.map(stored -> stored.model().reading()).orElse(Map.of());
    String type = Words.of(scene.info().type());
    Settings settings = options.settings;
    for (Option<Double> option : PASSED_ON) {
      boolean silent =
          !option.equals(InputOptions.NODATA)
              ? !scene.info().calibration().scaled()
              : Double.isNaN(scene.noData());
      String value = earlier.get(option.name());
      if (value != null
          && silent
          && !settings.has(option)
          && earlier.getOrDefault(TYPE, type).equals(type)) {
        settings = settings.withText(option, value);
        notices.accept(
            Notice.note(
                "model-reading",
                settings.message(
                    "Reading %s with %s %s, as the model's image was. That option gives another value.",
                    scene.info().file().name(), option, Words.rounded(settings.get(option), 9))));
      }
    }
    Map<String, String> stated = new TreeMap<>(Map.of(TYPE, type));
    for (Option<Double> option : PASSED_ON) {
      settings.find(option).ifPresent(value -> stated.put(option.name(), value.toString()));
    }
    return new Reading(
        PASSED_ON.stream().filter(settings::has).allMatch(options.settings::has)
            ? scene
            : InputOptions.scene(settings, files.get(0).storage())
                .at(step)
                .open(files, options.expectedBands(), notice -> {}),
        stated);
  }
}
