package io.unmix.internal.result;

import io.unmix.internal.format.parquet.PixelTable;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.tiff.TiffHeader;
import io.unmix.internal.format.zarr.ZarrMap;
import io.unmix.internal.georef.Losses;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The formats of the output images. */
public enum MapFormat {
  /** A flat file and its header. */
  ENVI(".img"),
  /** One uncompressed GeoTIFF. */
  GEOTIFF(".tif"),
  /** Cloud-Optimized GeoTIFF: compressed tiles, with overviews and statistics. */
  COG(".tif"),
  /** One table with a row per pixel. */
  PARQUET(".parquet"),
  /** A directory of compressed chunks, which many tasks write at once. */
  ZARR(".zarr");

  private final String extension;

  MapFormat(String extension) {
    this.extension = extension;
  }

  /** The names of an image's files, the data first. */
  public List<String> files(String name) {
    return this == ENVI ? List.of(name + extension, name + ".hdr") : List.of(name + extension);
  }

  /** The format of the other maps when the abundances have this one. */
  MapFormat ofOthers() {
    return this == ZARR || this == COG ? this : ENVI;
  }

  /** Whether a map of the dominant material comes with it. */
  boolean showsDominant() {
    return this == GEOTIFF || this == COG;
  }

  /** Notices of what abundances in this format, and the residual, cannot say of their place. */
  public List<String> losses(Georeference georeference) {
    String better =
        Arrays.stream(values())
            .filter(other -> other.loses(georeference).isEmpty())
            .findFirst()
            .map(other -> " --format " + other + " keeps it for the abundances.")
            .orElse("");
    String own = "The %s lack the image's %s, which Unmix cannot state in %s format.%s";
    String residual =
        "The residual lacks the image's %s, which Unmix cannot state in its ENVI header.";
    boolean alike = this == ofOthers();
    return Stream.of(
            loses(georeference)
                .map(lost -> Text.format(own, alike ? "maps" : "abundances", lost, this, better)),
            ENVI.loses(georeference)
                .filter(lost -> !alike)
                .map(lost -> Text.format(residual, lost)))
        .flatMap(Optional::stream)
        .toList();
  }

  private Optional<String> loses(Georeference georeference) {
    return switch (this) {
      case ENVI -> Losses.inEnvi(georeference);
      case GEOTIFF, COG -> Losses.inGeoTiff(georeference);
      case PARQUET -> Losses.inGrid(georeference);
      case ZARR ->
          MapGrid.of(georeference)
              .filter(grid -> !ZarrMap.isUpright(grid))
              .map(grid -> "rotated grid as GDAL would read it")
              .or(
                  () ->
                      MapGrid.of(georeference)
                          .filter(grid -> grid.hasSystem() && grid.text().isEmpty())
                          .map(grid -> "coordinate system as well-known text, beside its code"))
              .or(() -> Losses.inGrid(georeference));
    };
  }

  /**
   * Writes the data file of a format that has one, from little-endian float32 values, pixel after
   * pixel.
   */
  public void writeData(MapLayout layout, InputStream values, Location file) throws IOException {
    if (this == PARQUET) {
      MapGrid grid = MapGrid.of(layout.georeference()).orElse(null);
      new PixelTable(layout.samples(), layout.bands(), MapLayout.NO_DATA, grid).write(values, file);
      return;
    }
    try (OutputStream out = file.create()) {
      if (this == GEOTIFF) {
        out.write(
            TiffHeader.of(
                layout.lines(),
                layout.samples(),
                layout.bands(),
                MapLayout.NO_DATA,
                MapGrid.tiffFields(layout.georeference())));
      }
      values.transferTo(out);
    }
  }

  /** The name on the command line. */
  @Override
  public String toString() {
    return Words.of(this);
  }
}
