package io.unmix.internal.format.array;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Missing;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.util.Arrays;
import java.util.Collections;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The netCDF and CF rules for missing and packed data: fill values, {@code missing_value}, valid
 * ranges, {@code _Unsigned}, {@code scale_factor} and {@code add_offset}. NEON's {@code
 * Scale_Factor} and {@code Data_Ignore_Value} are understood too.
 *
 * @param stored the type that the file declares
 * @param typeOf an attribute's type; nothing if it is absent
 * @param fills what the container holds where nothing was written
 * @param divides whether a factor above 1 is a divisor
 */
public record Packing(
    Location file,
    CfVariable array,
    SampleType stored,
    Function<String, Optional<SampleType>> typeOf,
    double[] fills,
    boolean divides) {
  /** The type that the numbers are meant as. */
  public SampleType type() {
    return meant(stored, array);
  }

  /** Classic netCDF stores unsigned numbers as signed ones. */
  public static SampleType meant(SampleType stored, CfVariable array) {
    return stored.integral() && array.text("_Unsigned").equalsIgnoreCase("true")
        ? SampleType.of('u', stored.bytes()).orElseThrow()
        : stored;
  }

  /** What the attributes say of so many bands. */
  public Calibration calibration(int bands, Consumer<Notice> notices) {
    double[] gains = byBand("scale_factor", bands, 1);
    if (divides) {
      Arrays.setAll(gains, band -> gains[band] > 1 ? 1 / gains[band] : gains[band]);
    }
    double[] offsets = byBand("add_offset", bands, 0);
    double[] markers =
        Stream.of("_FillValue", "missing_value", "Data_Ignore_Value", "nodata")
            .flatMapToDouble(name -> Arrays.stream(compared(name)))
            .toArray();
    double[] range = range(gains[0], offsets[0], notices);
    Missing missing =
        new Missing(new double[0], range[0], range[1])
            .plus(markers)
            .plus(Arrays.stream(fills).map(this::asDeclared).toArray());
    return Calibration.of(gains, offsets, Collections.nCopies(bands, missing));
  }

  private double[] byBand(String name, int bands, double fallback) {
    double[] values = array.numbers(name);
    if ((values.length != 1
            && values.length != bands
            && (values.length > 0 || typeOf.apply(name).isPresent()))
        || !Arrays.stream(values).allMatch(Double::isFinite)) {
      throw file.refuse(
          "the "
              + name
              + " of "
              + Text.quote(array.name())
              + " must be one finite number, or one for each band of an image");
    }
    return IntStream.range(0, bands)
        .mapToDouble(band -> values.length == 0 ? fallback : values[band % values.length])
        .toArray();
  }

  /** An attribute's numbers as they compare with the array's. */
  private double[] compared(String name) {
    boolean sameBits =
        typeOf.apply(name).map(t -> t.bytes() == type().bytes() && t.integral()).orElse(false);
    return Arrays.stream(array.numbers(name))
        .map(value -> sameBits ? asDeclared(value) : type().asStored(value))
        .toArray();
  }

  /** Under {@code _Unsigned}, a negative number stands for the unsigned one of the same bits. */
  private double asDeclared(double value) {
    return value < 0 && stored != type()
        ? value + Math.scalb(1.0, 8 * type().bytes())
        : type().asStored(value);
  }

  private double[] range(double gain, double offset, Consumer<Notice> notices) {
    double[] both = compared("valid_range");
    double[] range = {
      Arrays.stream(compared("valid_min")).findFirst().orElse(Double.NEGATIVE_INFINITY),
      Arrays.stream(compared("valid_max")).findFirst().orElse(Double.POSITIVE_INFINITY)
    };
    range = both.length == 2 ? both : range;
    double[] packed = Arrays.stream(range).map(limit -> (limit - offset) / gain).sorted().toArray();
    if (isUnpacked(packed) && (gain != 1 || offset != 0)) {
      notices.accept(
          Notice.note(
              "valid-range",
              "The valid range of "
                  + Text.quote(array.name())
                  + " in "
                  + file.name()
                  + " is not of its integer type, so it is taken to bound the unpacked values."));
      return new double[] {Math.rint(packed[0]), Math.rint(packed[1])};
    }
    if (both.length != 2 && both.length != 0) {
      notices.accept(
          Notice.note(
              "valid-range",
              "The valid_range in " + file.name() + " is not two numbers, so it is ignored."));
    }
    // A range that spans the type, as GDAL gives every array of bytes, need not be checked.
    return type() == SampleType.UINT8 && range[0] <= 0 && range[1] >= 255
        ? new double[] {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY}
        : range;
  }

  /** Floating-point limits on integers are in unpacked units, if they fit the type once packed. */
  private boolean isUnpacked(double[] packed) {
    double extent = Math.scalb(1.0, 8 * type().bytes());
    return type().integral()
        && Stream.of("valid_range", "valid_min", "valid_max")
            .anyMatch(name -> typeOf.apply(name).filter(t -> !t.integral()).isPresent())
        && Arrays.stream(packed)
            .filter(Double::isFinite)
            .allMatch(limit -> Math.abs(limit) <= extent);
  }
}
