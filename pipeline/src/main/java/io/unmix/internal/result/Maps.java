package io.unmix.internal.result;

import io.unmix.internal.format.tiff.CogLayout;
import io.unmix.internal.format.tiff.TileCodec;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.report.Preview;
import io.unmix.internal.report.PreviewPlan;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.abundance.SolvedBlock;
import io.unmix.internal.stage.abundance.Tally;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import io.unmix.internal.zones.ZoneSums;
import io.unmix.internal.zones.Zones;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the abundances, the residual and any further image. The executors write a part per
 * partition, and then assemble the parts, so no pixel passes through the driver.
 *
 * @param bandNames for each image, in the order of the layers
 * @param colours one for each band of the abundances
 */
public record Maps(
    Scene scene,
    Map<Layer, List<String>> bandNames,
    int[] colours,
    MapFormat format,
    TileCodec codec,
    ResultDirectory result) {
  public static final String ABUNDANCES = Words.of(Layer.ABUNDANCES);

  private static final int SUMMED_VALUES = 1 << 23;

  /** The attempts whose files hold the images, in their order, and what they add up to. */
  public record Written(List<Parts.Part> parts, Tally tally, Preview preview, ZoneSums.Sums areas)
      implements Serializable {
    Written merge(Written later) {
      return new Written(
          Streams.append(parts, later.parts),
          tally.plus(later.tally),
          preview.merge(later.preview),
          areas.merge(later.areas));
    }
  }

  /** The names of the files that {@link #write} stages. */
  public static List<String> files(MapFormat format, List<Layer> layers) {
    return Streams.joined(
        layers.stream()
            .flatMap(layer -> formatOf(layer, format).files(Words.of(layer)).stream())
            .toList(),
        format.showsDominant() && layers.contains(Layer.ABUNDANCES)
            ? DominantMap.FILES
            : List.of());
  }

  private static MapFormat formatOf(Layer layer, MapFormat format) {
    return layer.leads() ? format : format.ofOthers();
  }

  /** The image whose size and place the maps of an image have. */
  public static ImageInfo grid(ImageInfo image) {
    return Orthorectified.grid(image);
  }

  /** Runs the final pass and stages the images. Nothing stays cached after that pass. */
  public Written write(Passes passes, Blocks<SolvedBlock> blocks, PreviewPlan plan, Zones zones) {
    Layer first = bandNames.keySet().iterator().next();
    List<String> materials = Objects.requireNonNull(bandNames.get(first));
    ImageInfo image = scene.info();
    PartWriter writer = writer(passes, materials.size(), plan);
    boolean direct = image.georeference().lookup() == null;
    Passes.Shared<Zones> shared = passes.share(zones, !zones.outlines().isEmpty());
    Passes.Shared<Zones> own = direct ? shared : passes.share(Zones.of(image), false);
    Written written = blocks.aggregate(some -> writer.write(some, own.get()), Written::merge);
    List<Parts.Part> parts =
        writer.shared() == null
            ? written.parts()
            : List.of(new Parts.Part(writer.shared(), image.pixels()));
    Parts abundances = new Parts(writer, Words.of(first), materials.size(), parts);
    ZoneSums.Sums areas = direct ? written.areas : sumOnMap(passes, image, abundances, shared);
    passes.release();
    try {
      stage(passes, writer, parts, Map.of());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Written(parts, written.tally, written.preview, areas);
  }

  PartWriter writer(Passes passes, int rank, PreviewPlan plan) {
    return new PartWriter(
        result.staged("parts"),
        scene.bands().length,
        rank,
        List.copyOf(bandNames.keySet()),
        plan,
        sharedPart(passes));
  }

  /** The final pass runs in the sensor's geometry, where the zones do not lie. */
  private static ZoneSums.Sums sumOnMap(
      Passes passes, ImageInfo image, Parts parts, Passes.Shared<Zones> zones) {
    long pixels = grid(image).pixels();
    int run = SUMMED_VALUES / parts.bands();
    return passes
        .collect(
            passes
                .tasks(IntStream.rangeClosed(0, (int) ((pixels - 1) / run)))
                .map(
                    task -> {
                      long first = (long) task * run;
                      ZoneSums sums = new ZoneSums(zones.get(), parts.bands());
                      sums.add(
                          first,
                          parts.onMap(image, first, (int) Math.min(run, pixels - first)).array(),
                          MapLayout.NO_DATA);
                      return sums.sums();
                    }))
        .stream()
        .reduce(ZoneSums.Sums::merge)
        .orElseThrow();
  }

  /** Makes the maps' files from their parts, together with some further ones. */
  void stage(Passes passes, PartWriter writer, List<Parts.Part> all, Map<Location, CogFile> further)
      throws IOException {
    Map<Location, CogFile> tiled = new LinkedHashMap<>(further);
    List<Assembly> assemblies = new ArrayList<>();
    ImageInfo grid = grid(scene.info());
    for (Map.Entry<Layer, List<String>> map : bandNames.entrySet()) {
      Layer layer = map.getKey();
      String name = Words.of(layer);
      MapLayout layout =
          new MapLayout(
              name,
              layer.description(),
              grid.lines(),
              grid.samples(),
              map.getValue(),
              grid.georeference());
      Parts parts = new Parts(writer, name, layout.bands().size(), all);
      if (format.showsDominant() && layer == Layer.ABUNDANCES) {
        tiled.put(
            result.staged(DominantMap.FILES.get(0)),
            DominantMap.prepare(scene.info(), layout.bands(), colours, parts, result));
      }
      MapFormat own = formatOf(layer, format);
      Location target = result.staged(own.files(name).get(0));
      switch (own) {
        case COG ->
            tiled.put(
                target,
                new CogFile(
                    scene.info(),
                    name,
                    layer == Layer.MODELS ? CogFile.Content.LABELS : CogFile.Content.AMOUNTS,
                    new CogLayout(
                        grid.lines(),
                        grid.samples(),
                        layout.bands(),
                        SampleType.FLOAT32,
                        MapLayout.NO_DATA,
                        new int[0],
                        codec),
                    parts));
        case ZARR -> assemblies.add(new ZarrStore(scene.info(), layout, target, parts));
        default -> assemblies.add(new JoinedFile(scene.info(), layout, own, parts));
      }
    }
    CogFile.write(passes, tiled);
    assemble(passes, assemblies);
  }

  private @Nullable String sharedPart(Passes passes) {
    try {
      return passes.spark().isLocal() && result.staged("parts").writesInPlace()
          ? UUID.randomUUID().toString()
          : null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** One job for all images, whose tasks are numbered image after image. */
  private void assemble(Passes passes, List<Assembly> images) throws IOException {
    int[] starts = new int[images.size() + 1];
    for (int i = 0; i < images.size(); i++) {
      images.get(i).begin();
      starts[i + 1] = starts[i] + images.get(i).tasks();
    }
    List<String[]> files =
        starts[images.size()] == 0
            ? List.of()
            : passes.collect(
                passes
                    .tasks(IntStream.range(0, starts[images.size()]))
                    .map(
                        task -> {
                          int image = 0;
                          while (starts[image + 1] <= task) {
                            image++;
                          }
                          return images.get(image).run(task - starts[image]).toArray(String[]::new);
                        }));
    for (int i = 0; i < images.size(); i++) {
      images
          .get(i)
          .end(
              files.subList(starts[i], starts[i + 1]).stream().flatMap(Arrays::stream).toList(),
              result);
    }
  }
}
