package io.unmix.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.RasterCursor;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.Storage;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A batch over the steps of a series asks its storage for no more than in proportion to them. */
class SeriesTest {
  private static final AtomicLong CALLS = new AtomicLong();

  @TempDir Path directory;

  /** The local disk under the scheme of a cluster's. It counts every look at a file and read. */
  public static final class CountingDisk extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("viewfs:///");
    }

    @Override
    public FileStatus getFileStatus(org.apache.hadoop.fs.Path path) throws IOException {
      CALLS.incrementAndGet();
      File file = pathToFile(path);
      if (!file.exists()) {
        throw new FileNotFoundException(file.toString());
      }
      return new FileStatus(
          file.length(), file.isDirectory(), 1, 1, file.lastModified(), makeQualified(path));
    }

    @Override
    public FileStatus[] listStatus(org.apache.hadoop.fs.Path path) throws IOException {
      return pathToFile(path).isFile()
          ? new FileStatus[] {getFileStatus(path)}
          : super.listStatus(path);
    }

    @Override
    public FSDataInputStream open(org.apache.hadoop.fs.Path path, int buffer) throws IOException {
      return new FSDataInputStream(super.open(path, buffer)) {
        @Override
        public void readFully(long at, byte[] bytes) throws IOException {
          CALLS.incrementAndGet();
          super.readFully(at, bytes);
        }
      };
    }
  }

  private record Step(Raster image, Inputs inputs) {}

  /** Opens every step as a batch does. */
  private static List<Step> open(Path file, int steps) {
    Configuration settings = new Configuration(false);
    settings.set("fs.viewfs.impl", CountingDisk.class.getName());
    Location series = new Storage(settings).resolve("viewfs://" + file);
    return series
        .storage()
        .listingOnce(
            () -> IntStream.rangeClosed(1, steps).mapToObj(step -> open(series, step)).toList());
  }

  private static Step open(Location series, int step) {
    ReadOptions options = new ReadOptions("", "", 0, notice -> {}, Integer.toString(step));
    Inputs inputs = new Inputs();
    try {
      Raster image = inputs.during(series.storage(), () -> Formats.openImage(series, options));
      for (Location file : image.info().files()) {
        inputs.add(file);
        file.contentsHash();
      }
      return new Step(image, inputs);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads a series whose values count its steps, and returns the calls for each. */
  private static double callsPerStep(Path file, int steps) throws IOException {
    CALLS.set(0);
    List<Step> all = open(file, steps);
    for (int step = 0; step < steps; step++) {
      Raster image = all.get(step).image;
      assertThat(RasterCursor.readAll(image)[2]).containsOnly(step + 1);
      assertThat(image.info().acquisition().date())
          .isEqualTo(LocalDate.of(2021, 1, 1).plusDays(step).toString());
      all.get(step).inputs.checkSound();
    }
    return (double) CALLS.get() / steps;
  }

  /** A store that has grown step by step, so that even its times have a chunk each. */
  private Path zarr(int steps) throws IOException {
    Path store = Files.createDirectory(directory.resolve(steps + ".zarr"));
    Files.writeString(store.resolve(".zgroup"), "{\"zarr_format\": 2}");
    array(store.resolve("cube"), steps + ", 2, 2, 3", "1, 2, 2, 3", "['time', 'y', 'x', 'band']");
    array(store.resolve("time"), "" + steps, "1", "['time'], 'units': 'days since 2020-12-31'");
    for (int step = 0; step < steps; step++) {
      byte[] values = new byte[12];
      Arrays.fill(values, (byte) (step + 1));
      Files.write(store.resolve("cube/" + step + ".0.0.0"), values);
      Files.write(store.resolve("time/" + step), new byte[] {values[0]});
    }
    return store;
  }

  private static void array(Path array, String shape, String chunk, String axes)
      throws IOException {
    String layout =
        "{'zarr_format': 2, 'dtype': '|u1', 'order': 'C', 'shape': [%s], 'chunks': [%s]}";
    Files.createDirectory(array);
    Files.writeString(array.resolve(".zarray"), layout.formatted(shape, chunk).replace('\'', '"'));
    Files.writeString(
        array.resolve(".zattrs"), ("{'_ARRAY_DIMENSIONS': " + axes + "}").replace('\'', '"'));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "cube"})
  void aStepOfALongZarrSeriesCostsNoMoreThanOneOfAShort(String part) throws IOException {
    assertThat(callsPerStep(zarr(40).resolve(part), 40))
        .isLessThanOrEqualTo(callsPerStep(zarr(10).resolve(part), 10));
  }

  @Tag("slow")
  @Test
  void aStepOfALongNetCdfSeriesCostsNoMoreThanOneOfAShort() throws IOException {
    ImageScripts.run("series.py", directory);
    assertThat(callsPerStep(directory.resolve("200.nc"), 200))
        .isLessThanOrEqualTo(callsPerStep(directory.resolve("20.nc"), 20));
  }

  @Test
  void aStepNoticesAChangeToItsOwnChunksAndToTheMetadata() throws IOException {
    Path store = zarr(3);
    List<Step> steps = open(store, 3);
    Files.delete(store.resolve("cube/1.0.0.0"));
    steps.get(2).inputs.checkSound();
    assertThatThrownBy(steps.get(1).inputs::checkSound).hasMessageContaining("vanished");
    Files.writeString(store.resolve("cube/.zattrs"), "{}");
    assertThatThrownBy(steps.get(2).inputs::checkSound).hasMessageContaining("changed");
  }
}
