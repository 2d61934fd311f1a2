package io.unmix.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.scene.RasterCursor;
import io.unmix.internal.scene.ReadOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** What is read from a file is what an independent reader finds there, value by value. */
@Tag("slow")
class ImageReadersTest {
  @TempDir Path directory;

  private Stream<DynamicTest> writtenBy(String script) throws IOException {
    return ExpectedImage.writtenBy(script, directory).stream()
        .map(image -> DynamicTest.dynamicTest(image.name(), image::check));
  }

  @TestFactory
  Stream<DynamicTest> hdf5IsReadAsByH5py() throws IOException {
    return writtenBy("hdf_layouts.py");
  }

  @TestFactory
  Stream<DynamicTest> missingAndPackedDataIsReadAsByNetCdf4() throws IOException {
    return writtenBy("netcdf_values.py");
  }

  @TestFactory
  Stream<DynamicTest> whatLiesBesideAFileIsReadAsByGdal() throws IOException {
    return writtenBy("sidecars.py");
  }

  @TestFactory
  Stream<DynamicTest> zarrIsReadAsItWasWritten() throws IOException {
    return writtenBy("zarr_stores.py");
  }

  @TestFactory
  Stream<DynamicTest> productsNeedNoOption() throws IOException {
    return writtenBy("products.py");
  }

  @TestFactory
  Stream<DynamicTest> anOptionIsHonouredOrRefused() throws IOException {
    return writtenBy("options.py");
  }

  @TestFactory
  Stream<DynamicTest> everyFormOfAnOblongCubeHoldsTheSameValues() throws IOException {
    ImageScripts.run("forms.py", directory);
    double[][] expected = valuesOf("cube.npy");
    assertThat(expected).hasDimensions(20, 53 * 71);
    List<String> names =
        Stream.of(directory.toFile().list())
            .filter(name -> !name.matches(".*\\.(hdr|xml)"))
            .sorted()
            .toList();
    assertThat(names).hasSizeGreaterThan(25);
    return names.stream()
        .map(
            name ->
                DynamicTest.dynamicTest(
                    name,
                    () -> {
                      double[][] bands = valuesOf(name);
                      // EMIT's form has two more bands, which are no measurements.
                      assertThat(name.equals("emit.nc") ? Arrays.copyOf(bands, 20) : bands)
                          .isDeepEqualTo(expected);
                    }));
  }

  private double[][] valuesOf(String name) throws IOException {
    return RasterCursor.readValues(
        Formats.openImage(
            TestFiles.at(directory.resolve(name)), new ReadOptions("", "", 20, notice -> {})));
  }
}
