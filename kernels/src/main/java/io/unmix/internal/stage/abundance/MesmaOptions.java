package io.unmix.internal.stage.abundance;

import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.Settings;
import io.unmix.internal.option.ValueType;
import java.io.Serializable;
import java.util.Arrays;

/** The models that MESMA tries and accepts. The defaults are those of VIPER Tools. */
public record MesmaOptions(Settings settings) implements Serializable {
  public static final OptionGroup GROUP = new OptionGroup("Models");

  public static final Option<String> LEVELS =
      GROUP
          .option("levels", "LIST", ValueType.TEXT)
          .byDefault("2,3")
          .everyday()
          .mustBe(
              "whole numbers from 2 to 9, as in 2,3",
              text -> text.matches(" *[2-9] *(, *[2-9] *)*"))
          .help(
              "The sizes of the models. Level n is n - 1 spectra of different classes, and shade.");
  public static final Option<Boolean> NORMALIZE_SHADE =
      GROUP
          .toggle("normalizeShade")
          .everyday()
          .help("Leave out shade, and rescale the classes to add up to one.");
  public static final Option<Double> MIN_FRACTION =
      bound("minFraction", -0.05, "The least fraction of a spectrum.");
  public static final Option<Double> MAX_FRACTION =
      bound("maxFraction", 1.05, "The largest fraction of a spectrum.");
  public static final Option<Double> MIN_SHADE =
      bound("minShade", 0, "The least fraction of shade.");
  public static final Option<Double> MAX_SHADE =
      bound("maxShade", 0.8, "The largest fraction of shade.");
  public static final Option<Double> MAX_RMSE =
      bound("maxRmse", 0.025, "The largest root-mean-square error, in reflectance.");
  public static final Option<Double> FUSION =
      bound("fusion", 0.007, "The RMSE by which a level must beat the one before it.");

  /** For spectra that have names. */
  public static final OptionGroup SHADING = new OptionGroup(GROUP.heading());

  public static final Option<String> SHADE =
      SHADING
          .option("shade", "NAME", ValueType.TEXT)
          .help("The library's spectrum that stands for shade. Default: zero in all bands.");

  private static Option<Double> bound(String name, double fallback, String help) {
    return GROUP
        .option(name, "X", ValueType.NUMBER)
        .byDefault(fallback)
        .mustBe("a finite number", Double::isFinite)
        .help(help);
  }

  /** Refuses bounds that no model can meet. */
  public MesmaOptions {
    GROUP.check(settings);
    settings.refuseIf(
        settings.get(MIN_FRACTION) >= settings.get(MAX_FRACTION),
        "%s must be below %s",
        MIN_FRACTION,
        MAX_FRACTION);
    settings.refuseIf(
        settings.get(MIN_SHADE) >= settings.get(MAX_SHADE),
        "%s must be below %s",
        MIN_SHADE,
        MAX_SHADE);
    settings.refuseIf(
        settings.get(MAX_RMSE) <= 0 || settings.get(FUSION) < 0,
        "%s must be above 0, and %s at least 0",
        MAX_RMSE,
        FUSION);
  }

  /** The numbers of spectra in a model, without shade, in rising order. */
  public int[] sizes() {
    return Arrays.stream(settings.get(LEVELS).split(","))
        .mapToInt(level -> Integer.parseInt(level.strip()) - 1)
        .sorted()
        .distinct()
        .toArray();
  }
}
