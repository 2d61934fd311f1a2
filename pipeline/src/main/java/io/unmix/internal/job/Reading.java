package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.product.Encoding;
import io.unmix.internal.format.product.UnknownScale;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * An opened scene, and what the user said about its values. A model passes that on to later files
 * that store the same type of number and are as silent about it.
 *
 * @param stated as {@link Model#reading} has it
 */
record Reading(Scene scene, Map<String, String> stated) {
  private static final String TYPE = "type";
  static final List<Option<Double>> PASSED_ON =
      List.of(InputOptions.SCALE, InputOptions.OFFSET, InputOptions.NODATA);

  static Reading of(List<Location> files, int step, JobOptions options, Consumer<Notice> notices) {
    Map<String, String> earlier =
        options.applied.map(stored -> stored.model().reading()).orElse(Map.of());
    Settings settings = options.settings;
    List<Option<Double>> passed =
        PASSED_ON.stream()
            .filter(option -> earlier.containsKey(option.name()) && !options.settings.has(option))
            .toList();
    if (!passed.isEmpty()) {
      ImageInfo info = asStored(files, step, options);
      String type = Words.of(info.type());
      for (Option<Double> option : passed) {
        boolean silent =
            option.equals(InputOptions.NODATA)
                ? Double.isNaN(info.calibration().noData())
                : !info.calibration().scaled();
        if (silent && earlier.getOrDefault(TYPE, type).equals(type)) {
          settings = settings.withText(option, earlier.getOrDefault(option.name(), ""));
          notices.accept(
              Notice.note(
                  "model-reading",
                  settings.message(
                      "Reading %s with %s %s, as the model's image was. That option gives another value.",
                      info.file().name(), option, Words.rounded(settings.get(option), 9))));
        }
      }
    }
    Scene scene =
        (passed.isEmpty() ? options.scene : InputOptions.scene(settings, files.get(0).storage()))
            .at(step)
            .open(files, options.expectedBands(), notices);
    if (passed.contains(InputOptions.OFFSET)
        && settings.has(InputOptions.OFFSET)
        && Encoding.isFarBelowZero(scene.raster())) {
      throw scene
          .info()
          .file()
          .refuse(
              settings.message(
                  "its numbers are too low for the offset with which the model's image was read. Give %s 0, or its own",
                  InputOptions.OFFSET));
    }
    Map<String, String> stated = new TreeMap<>(Map.of(TYPE, Words.of(scene.info().type())));
    for (Option<Double> option : PASSED_ON) {
      settings.find(option).ifPresent(value -> stated.put(option.name(), value.toString()));
    }
    return new Reading(scene, stated);
  }

  private static ImageInfo asStored(List<Location> files, int step, JobOptions options) {
    try {
      return options.scene.at(step).open(files, options.expectedBands(), notice -> {}).info();
    } catch (UnknownScale unsettled) {
      return unsettled.image();
    }
  }
}
