package io.unmix.internal.stage.transform;

import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.option.Settings;
import java.io.Serializable;
import java.util.Arrays;

/**
 * What pixels and spectra pass through before they are compared. Models and results keep their
 * spectra as they were measured, and every use transforms them anew.
 */
public sealed interface Transform extends Serializable
    permits Transform.None, Hapke, Continuum, Absorbance {
  Transform NONE = new None();

  /** The one that the settings choose, for the used bands. */
  static Transform of(Settings settings, BandSet bands) {
    return switch (settings.get(TransformOptions.TRANSFORM)) {
      case NONE -> NONE;
      case HAPKE ->
          Hapke.at(
              settings.get(TransformOptions.INCIDENCE), settings.get(TransformOptions.EMERGENCE));
      case CONTINUUM -> Continuum.over(bands);
      case ABSORBANCE -> new Absorbance();
    };
  }

  /** Transforms the first pixels of some planes, one for each band, into new planes. */
  double[][] planes(double[][] measured, int pixels);

  /** The measured value behind a transformed one, as far as the transform keeps it. */
  double restore(double value);

  /** The largest value that it can give. */
  default double ceiling() {
    return Double.POSITIVE_INFINITY;
  }

  /** Transforms the valid pixels of a block. */
  default PixelBlock apply(PixelBlock block) {
    double[][] planes = planes(block.planes(), block.pixels());
    Planes.zero(planes, block.valid());
    return new PixelBlock(block.firstPixel(), planes, block.valid());
  }

  /** Transforms spectra, one per row. */
  default double[][] apply(double[][] spectra) {
    return spectra.length == 0
        ? spectra
        : Spectra.transpose(planes(Spectra.transpose(spectra), spectra.length));
  }

  /** What the angle between two materials is measured on. It does not depend on their units. */
  default double[][] shapes(double[][] spectra) {
    return spectra;
  }

  /** The measured spectra behind transformed ones. */
  default double[][] restore(double[][] spectra) {
    return Spectra.map(spectra, row -> Arrays.stream(row).map(this::restore).toArray());
  }

  /** Leaves a block in its stored type, so that it costs nothing. */
  record None() implements Transform {
    @Override
    public double[][] planes(double[][] measured, int pixels) {
      return measured;
    }

    @Override
    public double restore(double value) {
      return value;
    }

    @Override
    public PixelBlock apply(PixelBlock block) {
      return block;
    }

    @Override
    public double[][] apply(double[][] spectra) {
      return spectra;
    }
  }
}
