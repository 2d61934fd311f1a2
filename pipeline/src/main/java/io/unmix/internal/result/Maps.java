package io.unmix.internal.result;

import io.unmix.internal.abundance.Layer;
import io.unmix.internal.abundance.SolvedBlock;
import io.unmix.internal.abundance.Tally;
import io.unmix.internal.passes.Blocks;
import io.unmix.internal.passes.Streams;
import io.unmix.internal.passes.Words;
import io.unmix.internal.report.Preview;
import io.unmix.internal.report.PreviewPlan;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.spark.Passes;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Arrays;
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
 */
public record Maps(
    Scene scene, Map<Layer, List<String>> bandNames, MapFormat format, ResultDirectory result) {
  public static final String ABUNDANCES = Words.of(Layer.ABUNDANCES);

  /** The attempts whose files hold the images, in their order, and what they add up to. */
  public record Written(List<Parts.Part> parts, Tally tally, Preview preview)
      implements Serializable {
    Written merge(Written later) {
      return new Written(
          Streams.append(parts, later.parts),
          tally.plus(later.tally),
          preview.merge(later.preview));
    }
  }

  /** The names of the files that {@link #write} stages. */
  public static List<String> files(MapFormat format, List<Layer> layers) {
    return layers.stream()
        .flatMap(
            layer ->
                (layer == Layer.ABUNDANCES ? format : format.ofOthers())
                    .files(Words.of(layer)).stream())
        .toList();
  }

  /** Runs the final pass and stages the images. Nothing stays cached after that pass. */
  public Written write(Passes passes, Blocks<SolvedBlock> blocks, PreviewPlan plan) {
    PartWriter writer =
        new PartWriter(
            result.staged("parts"),
            scene.bands().length,
            Objects.requireNonNull(bandNames.get(Layer.ABUNDANCES)).size(),
            List.copyOf(bandNames.keySet()),
            plan,
            sharedPart(passes));
    Written written = blocks.aggregate(writer::write, Written::merge);
    passes.release();
    List<Parts.Part> parts =
        writer.shared() == null
            ? written.parts()
            : List.of(new Parts.Part(writer.shared(), scene.info().pixels()));

    try {
      assemble(
          passes,
          bandNames.entrySet().stream()
              .map(
                  image ->
                      layout(
                          Words.of(image.getKey()), image.getKey().description(), image.getValue()))
              .map(
                  layout ->
                      assembly(
                          layout, new Parts(writer, layout.name(), layout.bands().size(), parts)))
              .toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return written;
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

  private Assembly assembly(MapLayout layout, Parts parts) {
    MapFormat own = layout.name().equals(ABUNDANCES) ? format : format.ofOthers();
    return own == MapFormat.ZARR
        ? new ZarrStore(scene.info(), layout, result.staged(own.files(layout.name()).get(0)), parts)
        : new JoinedFile(scene.info(), layout, own, parts);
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

  private MapLayout layout(String name, String description, List<String> bands) {
    ImageInfo info = Orthorectified.grid(scene.info());
    return new MapLayout(
        name, description, info.lines(), info.samples(), bands, info.georeference());
  }
}
