package io.unmix.internal.format.array;

import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.Window;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * The mask that some bands of flags make: 1 where none is raised or missing, and 0 elsewhere.
 *
 * @param expected the only numbers that the bands may hold; none for any
 * @param refusal what to say of another one
 */
public record FlagRaster(
    ImageInfo info, Raster source, int[] bands, Flags flags, double[] expected, String refusal)
    implements View {
  /** From bands of an image. */
  public static FlagRaster of(Raster layer, Flags flags, int... bands) {
    ImageInfo one =
        JoinedRaster.of(List.of(layer), List.of(new JoinedRaster.Band(0, bands[0]))).info();
    return new FlagRaster(one.with(Calibration.none(1)), layer, bands, flags, new double[0], "");
  }

  /** This mask, which refuses its file on meeting any other number than these. */
  public FlagRaster expecting(String cause, double... numbers) {
    return new FlagRaster(info, source, bands, flags, numbers, cause);
  }

  @Override
  public Window window(List<Reader> readers, Region region) throws IOException {
    // Zero means clear in most layers, even where an export has declared it to be no-data.
    double declared = source.info().type().asStored(source.info().calibration().noData());
    double noData = declared == 0 ? Double.NaN : declared;

    Window layer = readers.get(0).read(region);
    return (samples, only, first, count, out, to) -> {
      double[] numbers = new double[count];
      Arrays.fill(out, to, to + count, 1);
      for (int band : bands) {
        layer.decode(samples, band, first, count, numbers, 0);
        // Flags come in runs, and each run is judged once.
        boolean raised = false;
        for (int i = 0; i < count; i++) {
          if (i == 0 || numbers[i] != numbers[i - 1]) {
            raised = numbers[i] == noData || flags.raisedBy(checked(numbers[i]));
          }
          out[to + i] = raised ? 0 : out[to + i];
        }
      }
    };
  }

  private double checked(double number) {
    boolean known = expected.length == 0 || Double.isNaN(number);
    for (double each : expected) {
      known |= number == each;
    }
    if (!known) {
      throw info.file().refuse(refusal);
    }
    return number;
  }
}
