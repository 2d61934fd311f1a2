package io.unmix.internal.result;

import io.unmix.internal.format.parquet.PixelTable;
import io.unmix.internal.format.tiff.TiffHeader;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;

/** The formats of the output images. */
public enum MapFormat {
  /** A flat file and its header. */
  ENVI(".img"),
  /** One uncompressed GeoTIFF. */
  GEOTIFF(".tif"),
  /** One table with a row per pixel. */
  PARQUET(".parquet");

  private final String extension;

  MapFormat(String extension) {
    this.extension = extension;
  }

  /** The names of an image's files, the data first. */
  public List<String> files(String name) {
    return this == ENVI ? List.of(name + extension, name + ".hdr") : List.of(name + extension);
  }

  /** Writes the data file from little-endian float32 values, pixel after pixel. */
  void writeData(MapLayout layout, InputStream values, Location file) throws IOException {
    if (this == PARQUET) {
      MapGrid grid = MapGrid.of(layout.georeference()).orElse(null);
      new PixelTable(layout.samples(), layout.bands(), MapLayout.NO_DATA, grid).write(values, file);
      return;
    }
    try (OutputStream out = file.create()) {
      if (this == GEOTIFF) {
        out.write(
            new TiffHeader(
                    layout.lines(),
                    layout.samples(),
                    layout.bands(),
                    MapLayout.NO_DATA,
                    MapGrid.tiffFields(layout.georeference()))
                .bytes());
      }
      values.transferTo(out);
    }
  }

  /** Writes the other files. */
  void writeCompanions(MapLayout layout, ResultDirectory result) throws IOException {
    if (this == ENVI) {
      result.staged(files(layout.name()).get(1)).write(layout.enviHeader().toString());
    }
  }

  /** The name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
