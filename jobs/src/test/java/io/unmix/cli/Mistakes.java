package io.unmix.cli;

import io.unmix.arrays.AbundanceSolver;
import io.unmix.arrays.ArrayUnmixer;
import io.unmix.arrays.EndmemberFinder;
import io.unmix.arrays.SpectralLibrary;
import io.unmix.arrays.Unmixing;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/** Right and wrong ways to unmix the public images. */
final class Mistakes {
  /** One run, and whether a careful user could have made it. */
  record Run(String scene, String name, boolean right, Supplier<Unmixing> run) {}

  /** Keeps a wrong scale from being mended or refused before the verdict sees it. */
  private static final String AS_GIVEN = "endmemberScale=1";

  private final String scene;
  private final double[][] pixels;
  private final double[][] spectra;
  private final double[][] foreign;
  private final SplittableRandom random;
  private final List<Run> runs = new ArrayList<>();

  /** Takes spectra that suit the pixels, on their scale. */
  private Mistakes(String scene, double[][] pixels, double[][] spectra, long seed) {
    this.scene = scene;
    this.pixels = pixels;
    this.spectra = spectra;
    random = new SplittableRandom(seed);
    double[][] minerals = Result.spectra(Cli.shared("cuprite_endmembers.csv"));
    foreign =
        random
            .ints(0, minerals.length)
            .distinct()
            .limit(spectra.length)
            .mapToObj(
                j ->
                    Spectra.scaled(
                        Spectra.unit(
                            IntStream.range(0, bands())
                                .mapToDouble(
                                    band -> minerals[j][band * minerals[j].length / bands()])
                                .toArray()),
                        Spectra.medianNorm(spectra)))
            .toArray(double[][]::new);
  }

  static List<Run> of(String scene, long seed) throws IOException {
    double[][] pixels =
        Mixture.read(
            Cli.shared(
                Map.of(
                        "jasper",
                        "jasperRidge2_R198.mat",
                        "samson",
                        "samson_1.mat",
                        "hysu",
                        "hysu/Large.tif",
                        "potsdam",
                        "potsdam/enmap_potsdam_tile_128_0.tif")
                    .get(scene)));
    double[][] spectra =
        switch (scene) {
          case "potsdam" -> new EndmemberFinder().rank(6).extractor("archetypal").find(pixels);
          case "hysu" -> Result.spectra(Cli.shared("hysu/image_spectra.csv"));
          default -> Result.spectra(Cli.shared(scene + "_endmembers.csv"));
        };
    Mistakes all = new Mistakes(scene, pixels, onScale(spectra, pixels), seed);
    all.rightRuns(spectra);
    all.wrongSpectra();
    all.wrongImages();
    return all.runs;
  }

  /** Each spectrum as bright as the pixels that resemble it most. */
  private static double[][] onScale(double[][] spectra, double[][] pixels) {
    return Arrays.stream(spectra)
        .map(
            spectrum -> {
              double[] cosines =
                  Arrays.stream(pixels)
                      .mapToDouble(pixel -> Spectra.dot(Spectra.unit(pixel), spectrum))
                      .toArray();
              return Spectra.scaled(
                  Spectra.unit(spectrum),
                  Spectra.medianNorm(
                      Spectra.select(
                          pixels, Spectra.largest(cosines, Math.max(3, pixels.length / 50)))));
            })
        .toArray(double[][]::new);
  }

  private int bands() {
    return pixels[0].length;
  }

  private void add(
      String name, boolean right, double[][] image, double[][] known, String... options) {
    runs.add(
        new Run(
            scene,
            name,
            right,
            () -> {
              ArrayUnmixer unmixer =
                  known.length == 0
                      ? new ArrayUnmixer()
                      : new ArrayUnmixer().endmembers(new SpectralLibrary(known));
              Arrays.stream(options)
                  .map(option -> (option + "=true").split("="))
                  .forEach(pair -> unmixer.option(pair[0], pair[1]));
              return unmixer.fit(image);
            }));
  }

  private static double[][] changed(double[][] rows, ToDoubleBiFunction<double[], Integer> value) {
    return Arrays.stream(rows)
        .map(
            row ->
                IntStream.range(0, row.length)
                    .mapToDouble(band -> value.applyAsDouble(row, band))
                    .toArray())
        .toArray(double[][]::new);
  }

  private double level() {
    return Spectra.medianNorm(pixels) / Math.sqrt(bands());
  }

  private void rightRuns(double[][] published) {
    double[][] blind = {};
    String rank = "rank=" + spectra.length;
    add("blind", true, pixels, blind);
    add("blind at the rank", true, pixels, blind, rank, "maxMaterials=2");
    add("archetypes", true, pixels, blind, rank, "extractor=archetypal");
    add("blind cover", true, pixels, blind, rank, "cover");
    add("published spectra", true, pixels, published);
    add("published fractions", true, pixels, published, "dense", "fractions");
    add(
        "another scale",
        true,
        pixels,
        changed(spectra, (row, band) -> row[band] / 10_000),
        "avgMaterials=2");
    add("cover", true, pixels, spectra, "cover");
    double noise = 0.2 * level();
    add(
        "much noise",
        true,
        changed(pixels, (row, band) -> row[band] + noise * random.nextGaussian()),
        spectra);
    int[] few = IntStream.range(0, 10).map(i -> (2 * i + 1) * bands() / 20).toArray();
    add("ten bands", true, Spectra.columns(pixels, few), Spectra.columns(spectra, few));
  }

  private void wrongSpectra() {
    add("one spectrum", false, pixels, new double[][] {spectra[random.nextInt(spectra.length)]});
    add("rank 1", false, pixels, new double[0][], "rank=1");
    add("another library", false, pixels, foreign);
    double[] amounts =
        Spectra.combine(
            new AbundanceSolver().dense(true).fractions(true).solve(spectra, pixels).abundances(),
            Spectra.filled(pixels.length, 1));
    int main = Spectra.argmax(amounts);
    add(
        "main material missing",
        false,
        pixels,
        Spectra.select(
            spectra, IntStream.range(0, spectra.length).filter(j -> j != main).toArray()));
    add(
        "reversed bands",
        false,
        pixels,
        changed(spectra, (row, band) -> row[row.length - 1 - band]));
    int shift = bands() / 12 + random.nextInt(bands() / 12);
    add(
        "shifted bands",
        false,
        pixels,
        changed(spectra, (row, band) -> row[Math.min(row.length - 1, band + shift)]));
    add(
        "percent, summing to one",
        false,
        pixels,
        changed(spectra, (row, band) -> 100 * row[band]),
        "sumToOne",
        AS_GIVEN);
    add(
        "half as bright, summing to one",
        false,
        pixels,
        changed(spectra, (row, band) -> row[band] / 2),
        "sumToOne",
        AS_GIVEN);
    double[][] mixed = spectra.clone();
    mixed[main] = Spectra.scaled(spectra[main], 1e-4);
    add("two scales", false, pixels, mixed, "fractions", AS_GIVEN);
    double[][] twice = Arrays.copyOf(spectra, spectra.length + 1);
    twice[spectra.length] =
        changed(spectra, (row, band) -> row[band] * (1 + 0.002 * random.nextGaussian()))[main];
    add("a spectrum twice", false, pixels, twice);
  }

  private void wrongImages() {
    double level = level();
    add(
        "radiance",
        false,
        changed(
            pixels,
            (row, band) ->
                row[band]
                    * (0.05 + Math.exp(-Math.pow(3.0 * band / row.length - 0.3, 2)))
                    * (1 - 0.7 * Math.pow(Math.sin(14.0 * band / row.length), 20))),
        spectra);
    double offset = random.nextDouble(0.5, 1) * level;
    add("an offset", false, changed(pixels, (row, band) -> row[band] + offset), spectra);
    add(
        "haze",
        false,
        changed(pixels, (row, band) -> row[band] + level * (1 - (double) band / row.length)),
        spectra);
    add(
        "absorbance",
        false,
        changed(pixels, (row, band) -> -Math.log(Math.max(0.001, row[band] / level / 8))),
        spectra);
    double[][] interleaved =
        Products.unflatten(
            Products.flatten(Spectra.transpose(pixels), 0, bands()), pixels.length, bands());
    add("wrong interleave", false, interleaved, spectra);
    add("wrong interleave, blind", false, interleaved, new double[0][]);
    add(
        "wrong byte order, blind",
        false,
        changed(pixels, (row, band) -> Short.reverseBytes((short) (2000 * row[band] / level))),
        new double[0][],
        "rank=4");
    double[][] intruded = pixels.clone();
    double[] roof =
        IntStream.range(0, bands())
            .mapToDouble(band -> level * (1.2 + Math.sin(9.0 * band / bands())))
            .toArray();
    int first = random.nextInt(pixels.length / 2);
    Arrays.fill(intruded, first, first + pixels.length / 40, roof);
    add("an unknown material", false, intruded, spectra);
  }
}
