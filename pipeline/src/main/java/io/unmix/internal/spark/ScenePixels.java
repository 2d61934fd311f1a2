package io.unmix.internal.spark;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.Ledger;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.option.Spelling;
import io.unmix.internal.scene.BlockReader;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.stage.screening.Fill;
import io.unmix.internal.stage.screening.Gaps;
import io.unmix.internal.stage.screening.Measurements;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/**
 * The pixels of scenes with the same bands, one after the other, which each executor reads for
 * itself.
 *
 * @param gaps as the latest pass over each partition has met them
 */
public record ScenePixels(Passes passes, List<Scene> scenes, Ledger<Gaps> gaps)
    implements Measurements {

  /** Starts with no gaps known. */
  public ScenePixels(Passes passes, List<Scene> scenes) {
    this(passes, scenes, SparkLedger.on(passes.spark()));
  }

  @Override
  public Blocks<PixelBlock> blocks() {
    return every(1);
  }

  @Override
  public Blocks<PixelBlock> every(int stride) {
    List<Part> parts = new ArrayList<>();
    long offset = 0;
    for (Scene scene : scenes) {
      for (int partition = 0; partition < scene.partitions(); partition++) {
        if (scene.holdsAny(partition, stride)) {
          parts.add(new Part(scene, partition, offset));
        }
      }
      offset += scene.info().pixels();
    }
    Ledger<Gaps> ledger = gaps;
    return passes
        .blocks(passes.spark().parallelize(parts, Math.max(1, parts.size())))
        .mapPartitions(
            part ->
                part.hasNext() ? part.next().read(stride, ledger) : Collections.emptyIterator());
  }

  /** One partition of a scene whose pixels are numbered from an offset. */
  private record Part(Scene scene, int partition, long offset) implements Serializable {
    Iterator<PixelBlock> read(int stride, Ledger<Gaps> gaps) {
      try {
        BlockReader reader = scene.read(partition, stride);
        gaps.enter(offset + partition, reader.gaps());
        return Streams.map(closing(reader), block -> block.numbered(offset + block.firstPixel()));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** The reader's blocks. It is closed and let go after the last, or else with the task. */
  static Iterator<PixelBlock> closing(BlockReader reader) {
    AtomicReference<@Nullable BlockReader> open = new AtomicReference<>(reader);
    TaskCompletionListener closer = unused -> close(open);
    TaskContext.get().addTaskCompletionListener(closer);
    return Streams.map(
        reader,
        block -> {
          if (!reader.hasNext()) {
            close(open);
          }
          return block;
        });
  }

  private static void close(AtomicReference<@Nullable BlockReader> open) {
    BlockReader reader = open.getAndSet(null);
    try {
      if (reader != null) {
        reader.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public long count() {
    return scenes.stream().mapToLong(scene -> scene.info().pixels()).sum();
  }

  @Override
  public BandSet bandSet() {
    return scenes.get(0).bandSet();
  }

  @Override
  public ScenePixels on(int[] bands) {
    return new ScenePixels(passes, scenes.stream().map(scene -> scene.withBands(bands)).toList());
  }

  @Override
  public String place(long pixel) {
    int samples = scenes.get(0).info().samples();
    return "line " + pixel / samples + ", sample " + pixel % samples;
  }

  @Override
  public int width() {
    ImageInfo image = scenes.get(0).info();
    return image.lines() == 1 || image.samples() == 1 ? 0 : image.samples();
  }

  @Override
  public Fill fill() {
    return scenes.get(0).choices().fill();
  }

  @Override
  public ScenePixels read(Fill fill, int[] bands) {
    return new ScenePixels(
        passes, scenes.stream().map(scene -> scene.with(fill).withBands(bands)).toList());
  }

  @Override
  public Spelling spelling() {
    return Spelling.FLAGS;
  }

  @Override
  public boolean mayLoseBands() {
    return scenes.get(0).choices().dropGaps();
  }

  @Override
  public boolean onMap() {
    return scenes.get(0).info().georeference().known();
  }

  @Override
  public boolean bandsNamed() {
    return !scenes.get(0).choices().dropNoise();
  }

  @Override
  public String namingHint() {
    return ", and so does naming them in --bands";
  }

  @Override
  public int parallelism() {
    return passes.spark().defaultParallelism();
  }

  @Override
  public BadInputException refuse(String cause) {
    return scenes.size() == 1
        ? scenes.get(0).info().file().refuse(cause)
        : new BadInputException("the images together: " + cause);
  }
}
