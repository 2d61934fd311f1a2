package io.unmix.internal.stage.transform;

import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.Settings;
import io.unmix.internal.option.ValueType;

/** The options that choose a {@link Transform}. */
public final class TransformOptions {
  public static final OptionGroup GROUP = new OptionGroup("Transform");

  public static final Option<Name> TRANSFORM =
      GROUP
          .word("transform", Name.NONE)
          .help(
              "Unmix transformed pixels and spectra: hapke (single-scattering albedo) for powders, continuum (each spectrum over its convex hull) for absorption features, or absorbance (-log10).");

  public static final Option<Double> INCIDENCE =
      angle("incidence", 30).expert().help("the angle between the light and the surface's normal.");

  public static final Option<Double> EMERGENCE =
      angle("emergence", 0).expert().help("the angle between the view and the surface's normal.");

  public static final Option<Units> SPECTRA_UNITS =
      GROUP
          .option("endmemberUnits", "WORD", ValueType.words(Units.class))
          .onlyWith(TRANSFORM, Name.HAPKE, Name.CONTINUUM, Name.ABSORBANCE)
          .expert()
          .help(
              "whether the known spectra are measured, like the image, or transformed already, as stain vectors in absorbance are.");

  /** What given spectra hold. */
  public enum Units {
    MEASURED,
    TRANSFORMED
  }

  /** The transforms. */
  public enum Name {
    NONE("the image's units"),
    HAPKE("single-scattering albedo"),
    CONTINUUM("continuum-removed reflectance"),
    ABSORBANCE("absorbance");

    private final String units;

    Name(String units) {
      this.units = units;
    }

    /** What errors and residuals are measured in. */
    public String units() {
      return units;
    }
  }

  private TransformOptions() {}

  private static Option.Builder<Double> angle(String name, double fallback) {
    return GROUP
        .option(name, "DEGREES", ValueType.NUMBER)
        .byDefault(fallback)
        .onlyWith(TRANSFORM, Name.HAPKE)
        .mustBe("at least 0 and below 90", value -> value >= 0 && value < 90);
  }

  /** Whether some settings say that the given spectra have passed through the transform. */
  public static boolean givenTransformed(Settings settings) {
    return settings.find(SPECTRA_UNITS).filter(Units.TRANSFORMED::equals).isPresent();
  }

  /** Whether some settings choose a transform. */
  public static boolean chosen(Settings settings, Name name) {
    return settings.get(TRANSFORM) == name;
  }
}
