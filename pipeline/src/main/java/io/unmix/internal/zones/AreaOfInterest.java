package io.unmix.internal.zones;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.MaskedRaster;
import io.unmix.internal.format.array.Readers;
import io.unmix.internal.format.array.ReframedRaster;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.vector.VectorLayer;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Cube;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.scene.Scene;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;

/**
 * A mask that is 1 where an outline holds a pixel's centre.
 *
 * @param info that of the image on which the outline lies
 */
public record AreaOfInterest(ImageInfo info, Outline outline) implements Raster {
  /**
   * The least window of a scene that holds the pixels of a layer's polygons, with all others
   * masked.
   */
  public static Scene of(Scene scene, VectorLayer layer, Consumer<Notice> notices) {
    ImageInfo image = scene.info();
    Outline outline =
        Outline.union(Placement.ofPolygons(layer, image, notices), image.lines(), image.samples());
    IntSummaryStatistics lines = new IntSummaryStatistics();
    IntSummaryStatistics samples = new IntSummaryStatistics();
    outline.scan(
        0,
        image.lines(),
        (line, from, to) -> {
          lines.accept(line);
          samples.accept(from);
          samples.accept(to);
        });
    Region window =
        new Region(
            lines.getMin(),
            lines.getMax() + 1 - lines.getMin(),
            samples.getMin(),
            samples.getMax() - samples.getMin());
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

  @Override
  public Reader open() throws IOException {
    return Readers.over(
        List.of(),
        (none, region) -> {
          byte[] flags = new byte[region.pixels()];
          outline.scan(
              region.line(),
              region.line() + region.lines(),
              (line, from, to) -> {
                int start = (line - region.line()) * region.samples();
                int first = Math.min(region.samples(), Math.max(0, from - region.sample()));
                Arrays.fill(
                    flags,
                    start + first,
                    start + Math.min(region.samples(), Math.max(first, to - region.sample())),
                    (byte) 1);
              });
          return new Cube(
              ByteBuffer.wrap(flags), SampleType.UINT8, region.samples(), 1, flags.length);
        });
  }
}
