package io.unmix.internal.zones;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.array.MaskedRaster;
import io.unmix.internal.format.array.ReframedRaster;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.vector.Rings;
import io.unmix.internal.format.vector.VectorLayer;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.pixels.NothingToMap;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Cube;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.scene.Scene;
import java.io.IOException;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/**
 * A mask that is 1 where an outline holds a pixel's centre.
 *
 * @param info that of the image on which the outline lies
 */
public record AreaOfInterest(ImageInfo info, Outline outline) implements Raster {
  /** The degrees of a cell of the grid on which a footprint is tested. */
  private static final double CELL = 0.001;

  /** Catalogues simplify their footprints, by fewer cells than this. */
  private static final int MARGIN = 20;

  /**
   * The least window of a scene that holds the pixels of a layer's polygons, with all others
   * masked.
   */
  public static Scene of(Scene scene, VectorLayer layer, Consumer<Notice> notices) {
    ImageInfo image = scene.info();
    List<Outline> polygons = Placement.forLayer(layer, image, notices).outlines(layer);
    try {
      Placement.report(
          layer,
          polygons.stream().filter(Outline::holdsNone).count(),
          "the pixels",
          image,
          notices);
    } catch (BadInputException missed) {
      throw new NothingToMap(missed);
    }
    Outline outline = Outline.union(polygons, image.lines(), image.samples());
    Envelope held = new Envelope();
    outline.scan(
        0,
        image.lines(),
        (line, from, to) -> held.expandToInclude(new Envelope(from, to, line, line + 1)));
    Region window =
        new Region(
            (int) held.getMinY(),
            (int) held.getHeight(),
            (int) held.getMinX(),
            (int) held.getWidth());
    notices.accept(
        Notice.note(
            "area-of-interest",
            Text.format(
                "The maps cover %s: %d lines x %d samples of %s, from line %d and sample %d.",
                layer.file().name(),
                window.lines(),
                window.samples(),
                image.file().name(),
                window.line(),
                window.sample())));
    Raster inside =
        new AreaOfInterest(
            new ImageInfo(
                "Polygons",
                List.of(layer.file()),
                image.lines(),
                image.samples(),
                1,
                SampleType.UINT8,
                Wavelengths.NONE,
                Calibration.none(1),
                Georeference.NONE),
            outline);
    Raster mask = scene.mask();
    return new Scene(
        ReframedRaster.cropped(scene.raster(), window),
        scene.bands(),
        scene.noData(),
        ReframedRaster.cropped(mask == null ? inside : new MaskedRaster(mask, inside), window),
        scene.choices());
  }

  /**
   * Whether a layer surely misses a footprint.
   *
   * @param ring in pairs of longitude and latitude
   */
  public static boolean misses(VectorLayer layer, double[] ring) {
    Envelope box = Rings.box(ring);
    box.expandBy(MARGIN * CELL);
    if (layer.system().isEmpty() || !(box.getWidth() < 90) || !(box.getHeight() < 90)) {
      return false;
    }
    MapGrid grid =
        MapGrid.of(new double[] {box.getMinX(), CELL, 0, box.getMaxY(), 0, -CELL}, "EPSG:4326");
    ImageInfo around =
        ImageInfo.of(
                "Footprint",
                layer.files(),
                (int) (box.getHeight() / CELL),
                (int) (box.getWidth() / CELL),
                1,
                SampleType.UINT8)
            .with(grid.georeference());
    GeometryFactory shapes = new GeometryFactory();
    Function<double[], Geometry> hull =
        points -> shapes.createMultiPoint(Rings.view(points)).convexHull();
    Geometry footprint = hull.apply(Edges.mapped(ring, at -> grid.pixel(at[0], at[1])));
    try {
      return Placement.forLayer(layer, around, notice -> {}).outlines(layer).stream()
          .flatMap(outline -> outline.rings().stream())
          .noneMatch(part -> hull.apply(part).isWithinDistance(footprint, MARGIN));
    } catch (BadInputException unplaced) {
      // The image's own system may still take the layer.
      return false;
    }
  }

  @Override
  public Reader open() throws IOException {
    return region -> {
      byte[] flags = new byte[region.pixels()];
      outline.scan(
          region.line(),
          region.line() + region.lines(),
          (line, from, to) -> {
            int start = (line - region.line()) * region.samples() - region.sample();
            int end = Math.min(to, region.sample() + region.samples());
            for (int sample = Math.max(from, region.sample()); sample < end; sample++) {
              flags[start + sample] = 1;
            }
          });
      return new Cube(ByteBuffer.wrap(flags), SampleType.UINT8, region.samples(), 1, flags.length);
    };
  }
}
