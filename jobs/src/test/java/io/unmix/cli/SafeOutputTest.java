package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a run may replace, what a batch counts, and what neither shows. */
@Tag("system")
class SafeOutputTest {
  private static final double[][] SPECTRA = RandomSpectra.draw(3, 12, 1);
  private static final String MAP =
      "map info = {UTM, 1, 1, 500000, 5000000, 10, 10, 33, North, WGS-84}";

  @TempDir Path directory;
  private Path out;

  @BeforeEach
  void writeInputs() throws IOException {
    out = directory.resolve("out");
    Mixture.writeLibrary(directory.resolve("library.csv"), SPECTRA);
    image("in/2021", "a", 1);
    image("in/2021", "b", 2);
  }

  @AfterEach
  void heal() {
    FakeStore.hook = (call, store) -> {};
  }

  private void image(String folder, String name, long seed) throws IOException {
    Mixture.of(new SceneRecipe(12, 12, 3, 1, 35, seed), SPECTRA)
        .write(Files.createDirectories(directory.resolve(folder)), name, MAP);
  }

  /** A tilde stands for the test's directory. */
  private Cli.Outcome unmix(String command) {
    return Cli.run(command.replace("~", directory + "/"));
  }

  private Cli.Outcome run(String words) {
    return unmix(
        "run "
            + words
            + (words.contains("--endmembers") ? "" : " --endmembers ~library.csv")
            + " --cover"
            + (words.contains("--output") ? "" : " --output ~out"));
  }

  private void add(String... names) throws IOException {
    for (String name : names) {
      Files.createDirectories(out.resolve(name).getParent());
      Files.writeString(out.resolve(name), "mine");
    }
  }

  private List<String> tabulated() throws IOException {
    return Files.readAllLines(out.resolve("areas.csv")).stream()
        .filter(row -> row.contains(",all,ma,"))
        .map(row -> row.split(",")[0])
        .toList();
  }

  @Test
  void noResultReplacesWhatItsJobReads() throws IOException {
    run("~in/2021/a.hdr --format geotiff").succeeds();
    Files.createSymbolicLink(directory.resolve("link.csv"), out.resolve("endmembers.csv"));
    Files.createSymbolicLink(directory.resolve("alias"), out);
    Map<Path, Integer> before = Result.snapshot(out);
    for (String words :
        List.of(
            "--endmembers ~out/endmembers.csv",
            "--endmembers ~link.csv",
            "--endmembers ~out/endmembers.csv --output ~alias",
            "--mask ~alias/dominant.tif --mask-values 3")) {
      run("~in/2021/b.hdr --overwrite " + words).isRefused("the job reads this file");
    }
    unmix("apply ~out ~in/2021/b.hdr --overwrite --output ~out")
        .isRefused("the job reads this file");
    unmix("run ~out/abundances.tif --rank 2 --overwrite --output ~out")
        .isRefused("the job reads this file");
    assertThat(Result.snapshot(out)).isEqualTo(before);

    // The image and the spectra may lie beside the result.
    run("~in/2021/a.hdr --overwrite --output ~in/2021").succeeds();
    unmix("generate --lines 4 --samples 4 --output ~g").succeeds();
    unmix("generate --endmembers ~g_endmembers.csv --overwrite --output ~g")
        .isRefused("the job reads this file");
  }

  @Test
  void noImageOfABatchReplacesWhatAnotherReads() throws IOException {
    run("~in/2021/*.hdr").succeeds();
    Map<Path, Integer> before = Result.snapshot(out.resolve("a"));
    unmix("run ~in/2021/a.hdr ~out/a/abundances.hdr --rank 2 --overwrite --output ~out")
        .isRefused("skipping a.hdr", "the job reads this file");
    assertThat(Result.snapshot(out.resolve("a"))).isEqualTo(before);
  }

  @Test
  void sidecarsGoWithTheirMapsAndTheUsersFilesStay() throws IOException {
    run("~in/2021/a.hdr --format geotiff").succeeds();
    String[] stale = {
      "abundances.tif.aux.xml",
      "abundances.tif.ovr",
      "abundances.tif.msk.ovr",
      "abundances.hdr",
      "abundances.aux",
      "dominant.tif.vat.dbf",
      "residual.img.enp",
      "residual.img.OVR"
    };
    String[] own = {
      "abundances.qml",
      "abundances.tif.xml",
      "abundances_old.tif.ovr",
      "residual.dat",
      "residual.sta",
      "evaluation.html"
    };
    add(stale);
    add(own);
    run("~in/2021/b.hdr --format parquet --overwrite").succeeds();
    assertThat(out.toFile().list()).contains(own).doesNotContain(stale);
  }

  @Test
  void anArrayInAStoreIsKeptEvenIfItComesDuringTheRun() throws IOException {
    run("~in/2021/a.hdr --format zarr").succeeds();
    add("abundances.zarr/pam.aux.xml");
    run("~in/2021/a.hdr --format zarr --overwrite").succeeds();
    FakeStore.hook =
        (call, store) -> {
          if (call.matches("write .*/summary.json")) {
            add("abundances.zarr/ndvi/0.0");
          }
        };
    run("~in/2021/b.hdr --overwrite --output fake://~out " + FakeStore.FLAGS)
        .isRefused("ndvi/0.0", "Move it away");
    run("~in/2021/b.hdr --format zarr --overwrite").isRefused("ndvi/0.0");
    assertThat(run("~in/2021/a.hdr --format zarr --resume").succeeds().err())
        .contains("nothing to do");
    assertThat(out.resolve("abundances.zarr/ndvi/0.0")).hasContent("mine");
  }

  private void replaceKeepingTime(String image, String by) throws IOException {
    Path file = directory.resolve(image);
    Path draft = Files.copy(directory.resolve(by), directory.resolve("draft"));
    Files.setLastModifiedTime(draft, Files.getLastModifiedTime(file));
    Files.move(draft, file, StandardCopyOption.REPLACE_EXISTING);
  }

  @ParameterizedTest
  @CsvSource({
    "'', a.img, changed",
    "fake://, a.img, changed",
    "'', a.hdr, changed",
    "'', a.img, vanished",
    "fake://, a.img, vanished"
  })
  void anImageMustStayAsItIs(String scheme, String name, String what) {
    AtomicBoolean done = new AtomicBoolean();
    FakeStore.hook =
        (call, store) -> {
          if (call.matches("write .*checkpoint.json") && !done.getAndSet(true)) {
            if (what.equals("changed")) {
              replaceKeepingTime("in/2021/" + name, "in/2021/" + name.replace("a.", "b."));
            } else {
              Files.delete(directory.resolve("in/2021/" + name));
            }
          }
        };
    Cli.Outcome outcome = run(scheme + "~in/2021/a.hdr --output fake://~out " + FakeStore.FLAGS);
    assertThat(outcome.status()).as(outcome.err()).isEqualTo(1);
    assertThat(outcome.err())
        .contains(name + ": it " + what + " during the run")
        .doesNotContain("Exception");
    assertThat(out).doesNotExist();
  }

  @Test
  void resumeSeesAnImageOfEqualLengthAndTime() throws IOException {
    run("~in/2021/a.hdr").succeeds();
    replaceKeepingTime("in/2021/a.img", "in/2021/b.img");
    run("~in/2021/a.hdr --resume").isRefused("other input");
  }

  @Test
  void aGzipStreamIsCheckedBeyondTheAreaOfInterest() throws IOException {
    // The first chunk of 32 MiB ends before the last line.
    int lines = 700;
    Path header = directory.resolve("in/2021/a.hdr");
    Files.writeString(
        header,
        Files.readString(header)
                .replace("samples = 12", "samples = 1000")
                .replace("lines = 12", "lines = " + lines)
            + "file compression = 1\n");
    Path data = directory.resolve("in/2021/a.img");
    byte[] pixel = Arrays.copyOf(Files.readAllBytes(data), 48);
    try (OutputStream packed =
        new BufferedOutputStream(new GZIPOutputStream(Files.newOutputStream(data)))) {
      for (int i = 0; i < 1000 * lines; i++) {
        packed.write(pixel);
      }
    }
    Files.writeString(
        directory.resolve("aoi.geojson"),
        """
        {"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:32633"}}, "features": [{"type": "Feature", "properties": {},
        "geometry": {"type": "Polygon", "coordinates": [[[500000, 5000000], [500100, 5000000], [500100, 4999900], [500000, 5000000]]]}}]}
        """);
    run("~in/2021/a.hdr --aoi ~aoi.geojson --accept-poor --output ~sound").succeeds();
    byte[] bytes = Files.readAllBytes(data);
    bytes[bytes.length - 6] ^= 1;
    Files.write(data, bytes);
    run("~in/2021/a.hdr --aoi ~aoi.geojson").isRefused("a.img", "damaged");
    assertThat(out).doesNotExist();
  }

  @Test
  void linksThatAreNamedDifferentlyAreAnImageEachUnlessTheirFileIsNamedToo() throws IOException {
    for (String link : List.of("in/x.hdr", "in/x.img", "in/y.hdr", "in/y.img")) {
      Files.createSymbolicLink(
          directory.resolve(link), directory.resolve("in/2021/a" + link.substring(4)));
    }
    run("~in/*.hdr --resume").succeeds();
    assertThat(run("~in/*.hdr --resume").succeeds().err()).doesNotContain("Checking the fit");
    assertThat(tabulated()).containsExactly("x", "y");
    run("~in/*.hdr ~in/2021/a.hdr --overwrite").succeeds();
    assertThat(tabulated()).hasSize(1);
  }

  @Test
  void anImageCountsOnceByWhicheverPathItIsNamed() throws IOException {
    run("~in/2021/*.hdr --resume").succeeds();
    image("in/2022", "a", 3);
    Files.createSymbolicLink(directory.resolve("in/latest"), directory.resolve("in/2022"));
    assertThat(run("~in/*/*.img --resume").succeeds().err()).containsOnlyOnce("Checking the fit");
    assertThat(tabulated()).containsExactly("2022_a", "a", "b");

    // Version 0.1.0 left such twins, and knew a result's image only by its path.
    Files.createDirectory(out.resolve("2021_a"));
    for (String name : out.resolve("a").toFile().list()) {
      Files.copy(out.resolve("a/" + name), out.resolve("2021_a/" + name));
    }
    Path summary = out.resolve("2021_a/summary.json");
    Files.writeString(summary, Files.readString(summary).replace("\"origin\"", "\"other\""));
    Files.setLastModifiedTime(summary, FileTime.fromMillis(0));
    for (String images : List.of("~in/2021/*.hdr", "~in/latest/*.hdr")) {
      assertThat(run(images + " --resume").succeeds().err())
          .contains("2021_a, are no part of the batch");
      assertThat(tabulated()).containsExactly("2022_a", "a", "b");
    }
  }

  /** A Zarr series of copies of one image, at so many hours after the start of April. */
  private void series(int... hours) throws IOException {
    Path store = directory.resolve("cube.zarr");
    String array =
        "{\"zarr_format\": 2, \"dtype\": \"%s\", \"order\": \"C\", \"compressor\": null, \"filters\": null, \"fill_value\": null, \"shape\": [%d%s], \"chunks\": [1%3$s]}";
    Files.writeString(
        Files.createDirectories(store.resolve("r")).resolve(".zarray"),
        array.formatted("<f4", hours.length, ", 12, 12, 12"));
    Files.writeString(
        store.resolve("r/.zattrs"), "{\"_ARRAY_DIMENSIONS\": [\"time\", \"y\", \"x\", \"band\"]}");
    Files.writeString(
        Files.createDirectories(store.resolve("time")).resolve(".zarray"),
        array.formatted(">i4", hours.length, ""));
    Files.writeString(
        store.resolve("time/.zattrs"),
        "{\"_ARRAY_DIMENSIONS\": [\"time\"], \"units\": \"hours since 2021-04-01\"}");
    Files.writeString(store.resolve(".zgroup"), "{\"zarr_format\": 2}");
    for (int step = 0; step < hours.length; step++) {
      Files.write(
          store.resolve("time/" + step), ByteBuffer.allocate(4).putInt(hours[step]).array());
      Files.write(
          store.resolve("r/" + step + ".0.0.0"),
          Files.readAllBytes(directory.resolve("in/2021/a.img")));
    }
  }

  @Test
  void aGrowingSeriesCountsEachStepOnce() throws IOException {
    for (int[] hours : new int[][] {{10, 34}, {10, 34, 35}, {10, 34, 35, 35}}) {
      series(hours);
      run("~cube.zarr --resume --overwrite").succeeds();
      assertThat(tabulated()).hasSize(hours.length).doesNotHaveDuplicates();
    }
    assertThat(out.toFile().list()).filteredOn(name -> name.startsWith("cube")).hasSize(4);
    run("~cube.zarr --output ~cube.zarr/out").isRefused("cannot write there");
  }

  @Test
  void aBatchHoldsTheResultsOfOneMethod() throws IOException {
    run("~in/2021/*.hdr").succeeds();
    image("in/2022", "c", 3);
    Mixture.writeLibrary(
        directory.resolve("other.csv"), new double[][] {SPECTRA[2], SPECTRA[0], SPECTRA[1]});
    Map<Path, Integer> before = Result.snapshot(out);
    run("~in/2022/*.hdr --endmembers ~other.csv --resume").isRefused("other options or spectra");
    assertThat(Result.snapshot(out)).isEqualTo(before);
    run("~in/2022/*.hdr --endmembers ~other.csv --resume --overwrite").succeeds();
    assertThat(tabulated()).containsExactly("c");

    run("~in/2022/c.hdr --overwrite --output ~out/c").succeeds();
    assertThat(out.resolve("_SUCCESS")).doesNotExist();
    Files.move(out.resolve("a/_SUCCESS"), out.resolve("a/_REJECTED"));
    assertThat(run("~in/2022/*.hdr --resume").status()).isEqualTo(3);
    assertThat(tabulated()).containsExactly("a", "b", "c");
    assertThat(out.toFile().list()).contains("_REJECTED").doesNotContain("_SUCCESS");

    unmix("extract ~in/2021/*.hdr --rank 3 --overwrite --output ~out").succeeds();
    assertThat(out.resolve("areas.csv")).doesNotExist();
  }

  @Test
  void noSecretIsPrintedOrStored() throws IOException {
    Files.copy(directory.resolve("library.csv"), directory.resolve("library.csv?sig=SECRET"));
    Files.createDirectory(directory.resolve("d?sig=SECRET"));
    image("d?sig=SECRET", "c", 3);
    StringBuilder shown = new StringBuilder();
    for (Cli.Outcome outcome :
        List.of(
            run(
                "~gone.tif?sig=SECRET ~gone.tif?sig=a/SECRET ~d?sig=SECRET/c.hdr ~in/2021/a.hdr --endmembers ~library.csv?sig=SECRET"),
            run("file://me:SECRET@/gone.tif"),
            run("~in/2021/a.hdr --concurrency file://me:SECRET@/gone.tif"),
            unmix("generate --output ~g ~gone.tif?sig=SECRET"))) {
      shown.append(outcome.isRefused("***").err()).append(outcome.out());
    }
    assertThat(tabulated()).containsExactly("a", "c");
    try (Stream<Path> files = Files.walk(out)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        shown.append(file).append(Files.readString(file, StandardCharsets.ISO_8859_1));
      }
    }
    assertThat(Pattern.compile(".{0,80}SECRET").matcher(shown).results().map(MatchResult::group))
        .isEmpty();
  }

  @Test
  void theNamesOfClassesAreWellFormedXml() throws Exception {
    Path library = directory.resolve("library.csv");
    Files.writeString(library, Files.readString(library).replace("ma", "m" + (char) 0xFFFE + "<a"));
    run("~in/2021/a.hdr --format geotiff").succeeds();
    assertThat(
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(out.resolve("dominant.tif.aux.xml").toFile())
                .getElementsByTagName("Category")
                .getLength())
        .isEqualTo(4);
  }

  @Test
  void aModelPastTheLimitsIsRefused() throws IOException {
    run("~in/2021/a.hdr").succeeds();
    String model = Files.readString(out.resolve("model.json"));
    String more = "{\"name\": \"x\", \"class\": \"\", \"spectrum\": [1]},".repeat(4094);
    Files.writeString(
        directory.resolve("bands.json"), model.replace("\"count\" : 12", "\"count\" : 2147483639"));
    Files.writeString(
        directory.resolve("many.json"),
        model.replace("\"materials\" : [", "\"materials\" : [" + more));
    unmix("apply ~bands.json ~in/2021/a.hdr --output ~new").isRefused("limit is 16384");
    unmix("apply ~many.json ~in/2021/a.hdr --output ~new").isRefused("limit of 4096");
  }
}
