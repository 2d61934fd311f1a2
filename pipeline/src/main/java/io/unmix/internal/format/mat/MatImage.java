package io.unmix.internal.format.mat;

import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.array.Companions;
import io.unmix.internal.format.array.Head;
import io.unmix.internal.format.array.NamedArray;
import io.unmix.internal.format.array.ValueRaster;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.List;

/** Opens a cube, or a matrix of bands by pixels, in a MAT file. */
public final class MatImage {
  private MatImage() {}

  /** Whether a file is a MAT file of version 5 to 7. */
  public static boolean claims(Head head) {
    String start = head.start();
    return start.startsWith("MATLAB 5")
        || start.startsWith("\0\1IM", 124)
        || start.startsWith("\1\0MI", 124);
  }

  /** Reads the shapes and the small variables only. */
  public static Raster open(Location file, ReadOptions options) throws IOException {
    MatVariables variables = new MatVariables(file, false);
    NamedArray array = NamedArray.choose(file, variables.numeric(), options);
    Companions companions = new Companions(variables.vectors());

    if (array.size() > Integer.MAX_VALUE) {
      throw file.refuse(array + " is past the limit of 2^31 values for this MAT version");
    }
    ArrayLayout layout =
        ArrayLayout.of(
            file,
            array,
            companions.hints(List.of(), true),
            options,
            true,
            stored -> raster(stored.bare(file, variables.type(array)), stored, array));
    ImageInfo info =
        layout.info(
            "MAT v5, variable " + array,
            file,
            variables.type(array),
            companions.wavelengths(layout.bands()),
            Calibration.none(layout.bands()).withFlags(companions.flags(layout.bands())),
            Georeference.NONE);
    return raster(info, layout, array);
  }

  private static Raster raster(ImageInfo info, ArrayLayout layout, NamedArray array)
      throws IOException {
    Location file = info.file();
    String name = array.name();
    return new ValueRaster(
        info,
        layout.strides(array.shape(), true),
        ValueRaster.versionOf(file, name),
        () -> MatVariables.load(file, name));
  }
}
