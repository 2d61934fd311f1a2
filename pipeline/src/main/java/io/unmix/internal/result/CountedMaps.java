package io.unmix.internal.result;

import io.unmix.internal.format.tiff.CogLayout;
import io.unmix.internal.format.tiff.TileCodec;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.report.PreviewPlan;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.zones.ZoneSums;
import io.unmix.internal.zones.Zones;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.SequenceInputStream;
import java.io.Serializable;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Writes abundances that tasks make line by line, with each pixel's number of observations. */
public record CountedMaps(Maps maps) {
  private static final String COUNT = "count";

  /** The pixels that the pages show. A batch's page draws them again when a period is added. */
  public static final String PREVIEW = "preview.tif";

  /** Whole lines of the maps. */
  public interface Lines extends Serializable {
    /** Their place. */
    Region region();

    /** Sets the valid pixels among values that start as no-data, and counts that start at 0. */
    void fill(float[] values, float[] counts) throws IOException;
  }

  /**
   * What one task has made.
   *
   * @param shown the lines of the preview
   */
  private record Made(Parts.Part part, ZoneSums.Sums areas, byte[] shown) implements Serializable {}

  /** The names of the files that {@link #write} stages. */
  public static List<String> files(MapFormat format) {
    return Streams.joined(
        Maps.files(format, List.of(Layer.ABUNDANCES)), List.of(COUNT + ".tif", PREVIEW));
  }

  /** Stages the maps of some lines, which cover the scene in their order; returns their sums. */
  public ZoneSums.Sums write(Passes passes, List<? extends Lines> all, Zones zones)
      throws IOException {
    ImageInfo image = maps.scene().info();
    PartWriter writer = maps.writer(passes, image.bands(), PreviewPlan.of(maps.scene()));
    Passes.Shared<Zones> shared = passes.share(zones, !zones.outlines().isEmpty());
    List<Made> made = passes.each(all, lines -> make(lines, writer, shared.get()));
    passes.release();

    List<Parts.Part> parts =
        writer.shared() == null
            ? made.stream().map(Made::part).toList()
            : List.of(new Parts.Part(writer.shared(), image.pixels()));
    CogLayout layout =
        new CogLayout(
            image.lines(),
            image.samples(),
            List.of(COUNT),
            SampleType.UINT16,
            0,
            new int[0],
            TileCodec.DEFLATE);
    CogFile count =
        new CogFile(
            image, COUNT, CogFile.Content.LABELS, layout, new Parts(writer, COUNT, 1, parts));
    maps.stage(passes, writer, parts, Map.of(maps.result().staged(COUNT + ".tif"), count));

    int step = writer.plan().step();
    MapGrid grid = MapGrid.of(image.georeference()).orElseThrow();
    double[] t = grid.transform();
    MapFormat.GEOTIFF.writeData(
        new MapLayout(
            PREVIEW,
            "",
            (image.lines() - 1) / step + 1,
            (image.samples() - 1) / step + 1,
            Streams.joined(
                Objects.requireNonNull(maps.bandNames().get(Layer.ABUNDANCES)), List.of(COUNT)),
            grid.at(new double[] {t[0], step * t[1], step * t[2], t[3], step * t[4], step * t[5]})
                .georeference()),
        new SequenceInputStream(
            Collections.enumeration(
                made.stream().map(each -> new ByteArrayInputStream(each.shown)).toList())),
        maps.result().staged(PREVIEW));
    return made.stream().map(Made::areas).reduce(ZoneSums.Sums::merge).orElseThrow();
  }

  private static Made make(Lines lines, PartWriter writer, Zones zones) throws IOException {
    Region region = lines.region();
    int rank = writer.rank();
    float[] values = new float[region.pixels() * rank];
    float[] counts = new float[region.pixels()];
    Arrays.fill(values, MapLayout.NO_DATA);
    lines.fill(values, counts);

    long first = (long) region.line() * region.samples();
    String part = writer.part(first);
    writer.write(part, Maps.ABUNDANCES, first * rank, values);
    writer.write(part, COUNT, first, counts);
    ZoneSums areas = new ZoneSums(zones, rank);
    areas.add(first, values, MapLayout.NO_DATA);

    int step = writer.plan().step();
    FloatBuffer shown =
        FloatBuffer.allocate(
            (region.lines() / step + 1) * (region.samples() / step + 1) * (rank + 1));
    for (int line = Math.floorMod(-region.line(), step); line < region.lines(); line += step) {
      for (int p = line * region.samples(); p < (line + 1) * region.samples(); p += step) {
        shown.put(values, p * rank, rank).put(counts[p] == 0 ? MapLayout.NO_DATA : counts[p]);
      }
    }
    return new Made(
        new Parts.Part(part, region.pixels()),
        areas.sums(),
        PartWriter.bytes(Arrays.copyOf(shown.array(), shown.position())));
  }
}
