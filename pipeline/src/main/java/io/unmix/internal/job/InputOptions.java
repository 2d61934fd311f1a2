package io.unmix.internal.job;

import io.unmix.internal.format.array.Flags;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.Settings;
import io.unmix.internal.option.ValueType;
import io.unmix.internal.storage.Storage;
import java.util.List;

/** The options that say which part of a file is the scene. */
public final class InputOptions {
  public static final OptionGroup GROUP = new OptionGroup("Reading the image");

  static final Option<String> VARIABLE =
      GROUP
          .option("variable", "NAME", ValueType.TEXT)
          .byDefault("")
          .help(
              "The array to read, in a file that holds several. A list or a pattern names one for each band.");
  static final Option<String> AXES =
      GROUP
          .option("axes", "ORDER", ValueType.TEXT)
          .byDefault("")
          .expert()
          .help(
              "The meaning of the array's axes: an order of lines,samples,bands or of pixels,bands.");
  static final Option<String> BANDS =
      GROUP
          .option("bands", "LIST", ValueType.TEXT)
          .byDefault("")
          .help(
              "The bands to use: numbers from 1 as in 5-103,114, names as in B2,B8A, or a range as in 2000-2500nm.");
  static final Option<String> MASK =
      GROUP
          .option("mask", "IMAGE", ValueType.TEXT)
          .help(
              "An image that is 0 for the pixels to leave out and 1 or 255 for the others, or a provider's quality layer.");
  static final Option<String> MASK_BAND =
      GROUP
          .option("maskBand", "NAME", ValueType.TEXT)
          .expert()
          .help(
              "The band or variable that is the mask, by name or by number from 1: of --mask, or else of the image.");
  static final Option<Boolean> NO_MASK =
      GROUP.toggle("noMask").help("Leaves the quality layers that come with the image unused.");
  static final Option<String> MASK_BITS =
      GROUP
          .option("maskBits", "LIST", ValueType.TEXT)
          .mustBe("a list of bits from 0 to 52, such as 0,3-4", Flags::areBits)
          .expert()
          .help(
              "The bits, counted from 0, that leave a pixel out: of --mask, or else of the product's own quality layer.");
  static final Option<String> MASK_VALUES =
      GROUP
          .option("maskValues", "LIST", ValueType.TEXT)
          .mustBe("a list of whole numbers, such as 3,8-10", Flags::areValues)
          .expert()
          .help("The values of that layer that leave a pixel out.");
  static final Option<String> TIME =
      GROUP
          .option("time", "N|DATE", ValueType.TEXT)
          .help(
              "One step of a time axis, counted from 1, or its date. Without it, each step is an image of a batch.");
  static final Option<Double> RESOLUTION =
      GROUP
          .option("resolution", "M", ValueType.NUMBER)
          .mustBe("above 0", value -> value > 0 && value < 1e9)
          .help(
              "The pixel size at which bands in separate files are read: finer ones averaged, coarser ones repeated. For Sentinel-2 it is 20, without the bands of 60 m.");
  static final Option<Double> NODATA =
      GROUP
          .option("nodata", "VALUE", ValueType.NUMBER)
          .help(
              "The stored value that marks missing data, in place of the file's own and of the customary fill values; NaN for none.");

  static final Option<Boolean> STACK =
      GROUP
          .toggle("stack")
          .help(
              "The images are the bands of one image, in the order of their bands' names or wavelengths.");
  static final Option<String> WAVELENGTHS =
      GROUP
          .option("wavelengths", "FILE", ValueType.TEXT)
          .help("The bands' wavelengths, and perhaps FWHM: a list, a table or an ENVI header.");
  static final Option<Double> SCALE =
      GROUP
          .option("scale", "F", ValueType.NUMBER)
          .mustBe("above 0", value -> value > 1e-30 && value < 1e30)
          .help(
              "The factor from stored values to reflectance, as in 0.0001, for a file that has none.");

  static final Option<Double> OFFSET =
      GROUP
          .option("offset", "F", ValueType.NUMBER)
          .mustBe("finite", Double::isFinite)
          .help(
              "Reflectance is the stored value times the scale, plus this. Together the two options replace the file's own.");
  static final Option<String> WHITE =
      GROUP
          .option("white", "IMAGE", ValueType.TEXT)
          .help(
              "A camera's white reference. Reflectance is (value - dark) / (white - dark), for each sample and band.");
  static final Option<String> DARK =
      GROUP.option("dark", "IMAGE", ValueType.TEXT).help("The camera's dark reference.");

  private InputOptions() {}

  /** What the settings say about the scene. */
  public static SceneOptions scene(Settings settings, Storage storage) {
    GROUP.check(settings);
    return new SceneOptions(
        settings.get(VARIABLE),
        settings.get(AXES),
        settings.get(BANDS),
        settings.find(TIME).orElse(""),
        settings.find(RESOLUTION).orElse(0.0),
        new Masks(
            settings.find(MASK).map(storage::resolve).orElse(null),
            settings.find(MASK_BAND).orElse(""),
            Flags.of(settings.find(MASK_BITS).orElse(""), settings.find(MASK_VALUES).orElse("")),
            !settings.get(NO_MASK)),
        new Overrides(
            settings.find(NODATA).orElse(null),
            settings.find(WAVELENGTHS).map(storage::resolve).orElse(null),
            settings.find(SCALE).orElse(null),
            settings.find(OFFSET).orElse(null),
            settings.find(WHITE).map(storage::resolve).orElse(null),
            settings.find(DARK).map(storage::resolve).orElse(null)),
        settings.get(STACK),
        settings.get(JobOptions.ORTHORECTIFY));
  }

  /** The settings with absolute paths, as a summary records them. */
  static Settings absolute(Settings settings, Storage storage) {
    Settings absolute = settings;
    for (Option<String> path : List.of(MASK, WAVELENGTHS, WHITE, DARK)) {
      if (settings.has(path)) {
        absolute = absolute.with(path, storage.resolve(settings.get(path)).toString());
      }
    }
    return absolute;
  }
}
